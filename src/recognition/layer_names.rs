//! What the name of a layer or block hints at. The recogniser goes by names only where the drawing itself says too little.

use super::guess::has_word;

pub fn is_wall_name(name: &str) -> bool {
    let words = "*wall* *wand* mur murs cloison* muro* pared* tabique* muur muren partition* glass glaz* window* *fenster* \
                 fenetre* ventana* finestr* raam ramen column* cols stutze* poteau* pilar* kolom* facade fassade*";
    has_word(words, name) || name.contains(['墙', '窗', '柱'])
}

pub fn is_door_name(name: &str) -> bool {
    has_word("*door* tur turen *tuer* porte* puerta* porta deur*", name) || name.contains('门')
}
