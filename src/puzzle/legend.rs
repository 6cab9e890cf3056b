use std::collections::BTreeMap;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, de};

use super::LevelError;
use super::symbols::{is_one_symbol, without_selectors};

const NAMES: [(&str, u8); 7] = [
    ("wall", b'#'),
    ("floor", b' '),
    ("goal", b'.'),
    ("box", b'$'),
    ("box_on_goal", b'*'),
    ("player", b'@'),
    ("player_on_goal", b'+'),
];
const MAX_SYMBOLS: usize = 256;

/// The legends that have names.
pub(super) const BUILT_IN: [(&str, &str); 4] = [
    // As its renderer and its rules have them. The docstring of `generate_room` swaps 3 and 4.
    ("gym-sokoban", "wall=0,floor=1,goal=2,box_on_goal=3,box=4,player=5,player_on_goal=6"),
    ("reasoning-gym", "wall=+,floor=-,goal=X,box_on_goal=$,box=@,player=*,player_on_goal=%"),
    ("ragen", "wall=#,floor=_,goal=O,box_on_goal=√,box=X,player=P,player_on_goal=S"),
    // PuzzleScript ignores case.
    ("puzzlescript", "wall=#,floor=.,goal=O,goal=o,box_on_goal=@,box=*,player=P,player=p"),
];

/// What the symbols or numbers of a file mean, where they are not those of XSB.
///
/// A symbol is one character or a whole number, and a name may be given more than once. The XSB
/// symbols that a legend does not mention keep their meaning.
///
/// ```
/// use sokod::{Collection, Legend};
///
/// let legend: Legend = "wall=X,player=&,box=B".parse()?;
/// let collection = Collection::from_text("XXXXX\nX&B.X\nXXXXX", Some(&legend))?;
/// assert_eq!(collection.entries[0].rows()[1], "#@$.#");
/// # Ok::<(), sokod::LevelError>(())
/// ```
///
/// The names `gym-sokoban`, `reasoning-gym`, `ragen` and `puzzlescript` stand for the legends of
/// those programs.
///
/// ```
/// let legend: sokod::Legend = "puzzlescript".parse()?;
/// let collection = sokod::Collection::from_text("######\n#P*.O#\n######", Some(&legend))?;
/// assert_eq!(collection.entries[0].rows()[1], "#@$ .#");
/// # Ok::<(), sokod::LevelError>(())
/// ```
///
/// It deserializes from the same text, or from a map such as `{"wall": "X", "floor": [0, 7]}`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Legend {
    symbols: BTreeMap<String, u8>,
    /// The meanings of ASCII characters, those of XSB included.
    ascii: Box<[Option<u8>; 128]>,
    has_numeric_floor: bool,
}

impl Legend {
    fn from_pairs<'a>(
        pairs: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<Legend, LevelError> {
        let mut symbols = BTreeMap::new();
        for (name, symbol) in pairs {
            let wanted = name.trim().to_ascii_lowercase().replace(['-', ' '], "_");
            let Some(&(_, meaning)) = NAMES.iter().find(|(known, _)| *known == wanted) else {
                let names = NAMES.map(|(name, _)| name).join(", ");
                let name: String = name.chars().take(40).collect();
                return refuse(format!("{name:?} names no square: use {names}, as in wall=X"));
            };
            let symbol = &*without_selectors(symbol);
            if !is_one_symbol(symbol) && symbol.parse::<i16>().is_err() {
                return refuse(format!("give {wanted} one character or one whole number"));
            }
            if symbols.insert(symbol.to_owned(), meaning).is_some_and(|old| old != meaning) {
                return refuse(format!("{symbol:?} has two meanings"));
            }
            if symbols.len() > MAX_SYMBOLS {
                return refuse(format!("it has more than {MAX_SYMBOLS} symbols"));
            }
        }
        if symbols.is_empty() {
            return refuse("it is empty: write it as in wall=X,box=B,player=P".into());
        }
        let ascii = Box::new(std::array::from_fn(|code| {
            let symbol = char::from(code as u8);
            let in_xsb = NAMES.iter().map(|&(_, plain)| plain).find(|&plain| plain == code as u8);
            let usual = if matches!(symbol, '-' | '_') { Some(b' ') } else { in_xsb };
            symbols.get(&symbol.to_string()).copied().or(usual)
        }));
        let mut floors = symbols.iter().filter(|&(_, &meaning)| meaning == b' ');
        let has_numeric_floor = floors.any(|(symbol, _)| symbol.parse::<i16>().is_ok());
        Ok(Legend { symbols, ascii, has_numeric_floor })
    }

    /// The plain XSB symbol that a character or a number stands for.
    pub(super) fn meaning(&self, symbol: &str) -> Option<u8> {
        match symbol.as_bytes() {
            &[ascii] => self.ascii[usize::from(ascii)],
            _ => self.symbols.get(&*without_selectors(symbol)).copied(),
        }
    }

    /// Whether `texts` have a wall and a player in the legend's own symbols.
    pub(super) fn has_wall_and_player_in(&self, texts: &[&str]) -> bool {
        let has = |meanings: &[u8]| {
            let mut symbols = self.symbols.iter().filter(|(_, meaning)| meanings.contains(meaning));
            symbols.any(|(symbol, _)| texts.iter().any(|text| text.contains(symbol)))
        };
        has(b"#") && has(b"@+")
    }

    /// Whether floor is a number, so that a space can stand between squares.
    pub(super) fn has_numeric_floor(&self) -> bool {
        self.has_numeric_floor
    }
}

fn refuse<T>(cause: String) -> Result<T, LevelError> {
    Err(LevelError::BadLegend(cause))
}

impl FromStr for Legend {
    type Err = LevelError;

    /// Reads the name of a built-in legend, or `name=symbol` pairs with commas between them.
    fn from_str(text: &str) -> Result<Legend, LevelError> {
        let wanted = text.trim().to_ascii_lowercase().replace('_', "-");
        let built_in = BUILT_IN.into_iter().find(|&(name, _)| name == wanted);
        let mut text = built_in.map_or(text, |(_, pairs)| pairs);
        let mut pairs = Vec::new();
        while !text.trim().is_empty() {
            let Some((name, rest)) = text.split_once('=') else {
                let names = BUILT_IN.map(|(name, _)| name).join(", ");
                return refuse(format!(
                    "write it as in wall=X,box=B,player=P, or name one of {names}"
                ));
            };
            // The symbol may itself be a comma or a space.
            let comma = rest.char_indices().skip(1).find(|&(_, symbol)| symbol == ',');
            let (symbol, rest) = rest.split_at(comma.map_or(rest.len(), |(at, _)| at));
            pairs.push((name, if symbol.trim().is_empty() { symbol } else { symbol.trim() }));
            text = rest.strip_prefix(',').unwrap_or(rest);
        }
        Legend::from_pairs(pairs)
    }
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a legend, such as \"wall=X,box=B\" or {\"wall\": \"X\"}")]
enum Written {
    Text(String),
    Map(BTreeMap<String, Symbols>),
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Symbols {
    Character(String),
    Number(i32),
    Several(Vec<Symbols>),
}

impl Symbols {
    fn texts(&self) -> Vec<String> {
        match self {
            Symbols::Character(symbol) => vec![symbol.clone()],
            Symbols::Number(number) => vec![number.to_string()],
            Symbols::Several(all) => all.iter().flat_map(Symbols::texts).collect(),
        }
    }
}

impl<'de> Deserialize<'de> for Legend {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Legend, D::Error> {
        let legend = match Written::deserialize(deserializer)? {
            Written::Text(text) => text.parse(),
            Written::Map(map) => {
                let named: Vec<_> = map.iter().map(|(name, all)| (name, all.texts())).collect();
                Legend::from_pairs(named.iter().flat_map(|(name, symbols)| {
                    symbols.iter().map(|symbol| (name.as_str(), symbol.as_str()))
                }))
            }
        };
        legend.map_err(de::Error::custom)
    }
}
