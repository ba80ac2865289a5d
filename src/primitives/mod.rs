//! J's primitives as an enum, which every layer above can match on.

#[macro_use]
mod rows;

macro_rules! declare {
    ($($group:ident {
        $($name:ident = $kind:ident($spelling:tt $($more:tt)*) $(.$method:ident $arguments:tt)*,)*
    })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Primitive {
            $($($name,)*)*
        }

        impl Primitive {
            pub const fn spelling(self) -> &'static str {
                match self {
                    $($(Self::$name => $spelling,)*)*
                }
            }

            const ALL: &[Self] = &[$($(Self::$name,)*)*];
        }

        /// The variant with this spelling, as a value or a pattern. Most variants are named for
        /// only one of their uses, so code reads better in J's words. A misspelt one is no variant.
        macro_rules! word {
            $($(($spelling) => { $crate::primitives::Primitive::$name };)*)*
        }
    };
}

with_rows!(declare);

/// The bytes of a word of up to four, and the slot of [`BY_SPELLING`] to look in first.
const fn key(word: &[u8]) -> (u32, usize) {
    let (mut key, mut at) = (0u32, 0);
    while at < word.len() {
        (key, at) = (key << 8 | word[at] as u32, at + 1);
    }
    (key, (key.wrapping_mul(0x9e37_79b9) >> 23) as usize)
}

/// A hash table with room after its last slot for those that overflow.
static BY_SPELLING: [Option<(u32, Primitive)>; 512 + 8] = {
    let (mut slots, mut index) = ([None; _], 0);
    while index < Primitive::ALL.len() {
        let (key, mut at) = key(Primitive::ALL[index].spelling().as_bytes());
        while slots[at].is_some() {
            at += 1;
        }
        (slots[at], index) = (Some((key, Primitive::ALL[index])), index + 1);
    }
    slots
};

impl Primitive {
    /// The primitive that a word is, if any.
    pub fn spelled(word: &str) -> Option<Self> {
        let (wanted, first) = (word.len() <= 4).then(|| key(word.as_bytes()))?;
        let mut entries = BY_SPELLING[first..].iter().map_while(|&slot| slot);
        let (_, found) = entries.find(|&(key, _)| key == wanted)?;
        (found.spelling().len() == word.len()).then_some(found)
    }
}

impl std::fmt::Display for Primitive {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.pad(self.spelling())
    }
}
