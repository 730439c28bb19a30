//! The how-tos of the manual. They are in the program, so that Help shows them anywhere and offline.

pub struct HowTo {
    /// The page in Markdown: a title, and then paragraphs, numbered steps and one picture.
    pub page: &'static str,
    /// The PNG file that the page shows.
    pub picture: &'static [u8],
}

impl HowTo {
    pub fn title(&self) -> &'static str {
        self.page.lines().next().unwrap_or_default().trim_start_matches("# ")
    }
}

macro_rules! how_tos {
    ($($name:literal),*) => {
        [$(HowTo {
            page: include_str!(concat!("../../../docs/how-to/", $name, ".md")),
            picture: include_bytes!(concat!("../../../docs/how-to/", $name, ".png")),
        }),*]
    };
}

pub static HOW_TOS: [HowTo; 6] = how_tos!(
    "start-from-a-pdf",
    "swap-two-teams",
    "empty-a-floor",
    "a-late-change",
    "the-monthly-list",
    "with-a-colleague"
);
