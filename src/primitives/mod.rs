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

            /// The primitive that a word is, if any.
            pub fn spelled(word: &str) -> Option<Self> {
                match word {
                    $($($spelling => Some(Self::$name),)*)*
                    _ => None,
                }
            }
        }

        /// The variant with this spelling, as a value or a pattern. Most variants are named for
        /// only one of their uses, so code reads better in J's words. A misspelt one is no variant.
        macro_rules! word {
            $($(($spelling) => { $crate::primitives::Primitive::$name };)*)*
        }
    };
}

with_rows!(declare);

impl std::fmt::Display for Primitive {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.pad(self.spelling())
    }
}
