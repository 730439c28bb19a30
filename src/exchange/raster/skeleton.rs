//! Thins marks to their centre lines, as chains of pixels between ends and junctions.

use std::sync::LazyLock;

use super::plane::{Pixel, Plane, SET};

/// The steps to a pixel's neighbours, clockwise from the one above. Even ones share a side with it.
const AROUND: [Pixel; 8] = [(0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1), (-1, 0), (-1, 1)];
/// No ink is wider than twice this.
const MOST_PEELS: usize = 24;
/// A picture with more pixels of line than this shows a texture, and no plan.
const MOST_LINE_PIXELS: usize = 1_500_000;
const WALKED: u8 = 1;

/// Says for each of the two passes and each set of neighbours whether a pixel goes, by the rule of Guo and Hall.
static IS_SPARE: LazyLock<[[bool; 256]; 2]> = LazyLock::new(|| {
    [0, 4].map(|turn| {
        std::array::from_fn(|neighbours| {
            let has = |index: usize| neighbours >> ((index + turn) % 8) & 1 == 1;
            let count = |test: &dyn Fn(usize) -> bool| [0, 2, 4, 6].into_iter().filter(|i| test(*i)).count();
            let groups = count(&|i| !has(i) && (has(i + 1) || has(i + 2)));
            let pairs = count(&|i| has(i + 7) || has(i)).min(count(&|i| has(i) || has(i + 1)));
            groups == 1 && (2..=3).contains(&pairs) && !((has(4) || has(5) || !has(7)) && has(6))
        })
    })
});

fn neighbours(mask: &Plane, (x, y): Pixel) -> u8 {
    AROUND.iter().rev().fold(0, |bits, (dx, dy)| bits << 1 | u8::from(mask.has((x + dx, y + dy))))
}

/// Peels the mask down to lines one pixel wide, and returns their pixels.
fn thin(mask: &mut Plane) -> Vec<Pixel> {
    let mut pixels: Vec<Pixel> = mask.set_pixels().collect();
    let mut active = pixels.clone();
    for _ in 0..MOST_PEELS {
        let mut peeled = Vec::new();
        for is_spare in &*IS_SPARE {
            let start = peeled.len();
            let goes = |pixel: &&Pixel| mask.has(**pixel) && is_spare[usize::from(neighbours(mask, **pixel))];
            peeled.extend(active.iter().filter(goes));
            peeled[start..].iter().for_each(|pixel| mask.set(*pixel, 0));
        }
        // Only a pixel beside one that went can have become spare.
        active.clear();
        for pixel in peeled.iter().flat_map(|(x, y)| AROUND.map(|(dx, dy)| (x + dx, y + dy))) {
            if mask.get(pixel) == SET {
                mask.set(pixel, WALKED);
                active.push(pixel);
            }
        }
        active.iter().for_each(|pixel| mask.set(*pixel, SET));
    }
    pixels.retain(|pixel| mask.has(*pixel));
    pixels
}

/// Returns the neighbours that a line leads on to. A diagonal one counts only if no step round the corner reaches it.
fn links(mask: &Plane, (x, y): Pixel) -> impl Iterator<Item = Pixel> + use<> {
    let all = neighbours(mask, (x, y));
    let sides = all & 0b0101_0101;
    let linked = all & !(sides.rotate_left(1) | sides.rotate_right(1));
    (0..8).filter(move |i| linked >> i & 1 == 1).map(move |i| (x + AROUND[i].0, y + AROUND[i].1))
}

/// Returns the centre lines of a mask. Chains that meet share their end pixel, and a ring ends where it began.
pub fn chains(mut mask: Plane) -> Vec<Vec<Pixel>> {
    let pixels = thin(&mut mask);
    if pixels.len() > MOST_LINE_PIXELS {
        return Vec::new();
    }
    let is_node = |mask: &Plane, pixel| links(mask, pixel).count() != 2;
    let (nodes, others): (Vec<Pixel>, Vec<Pixel>) = pixels.iter().partition(|pixel| is_node(&mask, **pixel));
    let mut chains = Vec::new();
    for start in nodes.into_iter().chain(others) {
        if mask.get(start) == WALKED {
            continue;
        }
        mask.set(start, WALKED);
        for mut next in links(&mask, start) {
            if mask.get(next) == WALKED {
                continue;
            }
            let mut chain = vec![start, next];
            while next != start && !is_node(&mask, next) {
                mask.set(next, WALKED);
                let previous = chain[chain.len() - 2];
                next = links(&mask, next).find(|pixel| *pixel != previous).unwrap_or(start);
                chain.push(next);
            }
            chains.push(chain);
        }
    }
    chains
}
