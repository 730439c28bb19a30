//! Fixed sets of choices, each with a word for files and a label for the screen.

use crate::text::alnum_key;

/// An enum whose choices can be listed, shown and read from text.
pub trait Vocabulary: Clone + PartialEq + 'static {
    /// The choices on offer, without any that carries the user's own label.
    const ALL: &'static [Self];

    /// Returns the word that is written in tables.
    fn word(&self) -> &str;

    /// Returns the label that is shown in the window.
    fn label(&self) -> &str;

    /// Returns the choice with this word or label, however it is cased or spaced.
    fn named(text: &str) -> Option<Self> {
        let wanted = alnum_key(text);
        Self::ALL
            .iter()
            .find(|choice| alnum_key(choice.word()) == wanted || alnum_key(choice.label()) == wanted)
            .cloned()
    }
}

/// Declares an enum as a [`Vocabulary`]. After `..` comes a variant that holds the user's own label.
macro_rules! vocabulary {
    ($(#[$meta:meta])* $name:ident { $($(#[$variant_meta:meta])* $variant:ident = $word:literal $label:literal,)* $(..$own:ident)? }) => {
        $(#[$meta])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        pub enum $name {
            $($(#[$variant_meta])* $variant,)*
            $($own(String),)?
        }

        impl $crate::model::Vocabulary for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),*];

            fn word(&self) -> &str {
                match self {
                    $(Self::$variant => $word,)*
                    $(Self::$own(label) => label,)?
                }
            }

            fn label(&self) -> &str {
                match self {
                    $(Self::$variant => $label,)*
                    $(Self::$own(label) => label,)?
                }
            }
        }
    };
}

pub(crate) use vocabulary;
