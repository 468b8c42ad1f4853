//! Model links: `#m=1.` and the files and the view, as JSON, deflated, in base64url. See `docs/saving.md`.

use std::collections::{BTreeSet, HashSet};
use std::fmt;

use base64::Engine;
use base64::engine::{GeneralPurpose, GeneralPurposeConfig};
use miniz_oxide::inflate::TINFLStatus;
use omnigraph_lang::File;
use serde::{Deserialize, Serialize};

const MARK: &str = "#m=";
const VERSION: &str = "1";
/// The most bytes in a link, after unpacking.
const MAX_SIZE: usize = 16 << 20;
const MAX_FILES: usize = 10_000;
/// A link that was cut off may end in the middle of a byte.
const BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::URL_SAFE,
    GeneralPurposeConfig::new()
        .with_encode_padding(false)
        .with_decode_padding_mode(base64::engine::DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true),
);

/// What a link holds.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Link {
    /// The main file is the first.
    pub files: Vec<File>,
    pub view: LinkView,
}

/// What the reader of a link sees first. Elements go by their ids, and parts by their paths.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct LinkView {
    /// `incidence`, `types` or `rule`; anything else is the model.
    #[serde(skip_serializing_if = "is_default")]
    pub picture: String,
    #[serde(skip_serializing_if = "is_default")]
    pub rule: String,
    #[serde(skip_serializing_if = "is_default")]
    pub level: u32,
    #[serde(skip_serializing_if = "is_default")]
    pub compact: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub drop_hidden_lines: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub collapsed: BTreeSet<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub entered: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub focus: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub hidden_parts: BTreeSet<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub tinted_parts: BTreeSet<String>,
}

/// Why a link cannot be made or opened.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LinkError {
    /// The text has no `#m=`.
    NoLink,
    /// Its end is missing.
    CutOff,
    /// Something in it was changed.
    Damaged,
    /// It is of this version, which is not known yet.
    Newer(String),
    /// The model is larger than 16 MiB.
    TooLarge,
}

#[derive(Serialize, Deserialize)]
struct Payload {
    files: Vec<Entry>,
    #[serde(default, skip_serializing_if = "is_default")]
    view: LinkView,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    name: String,
    text: String,
}

impl Link {
    /// Whether a text is meant as a link, whole or not, and is no model that merely mentions one.
    pub fn is_one(text: &str) -> bool {
        let first = text.split_whitespace().next().unwrap_or_default();
        let is_address = |base: &str| !base.contains(['"', '`', '<', '{', '(']) && !base.starts_with("//");
        first.split_once(MARK).is_some_and(|(base, _)| is_address(base) && !base.starts_with("/*"))
    }

    /// From `#m=` on.
    pub fn write(&self) -> Result<String, LinkError> {
        let entry = |file: &File| Entry { name: file.name().into(), text: file.text().into() };
        let payload = Payload { files: self.files.iter().map(entry).collect(), view: self.view.clone() };
        let json = serde_json::to_vec(&payload).ok().filter(|json| json.len() <= MAX_SIZE);
        let packed = miniz_oxide::deflate::compress_to_vec_zlib(&json.ok_or(LinkError::TooLarge)?, 9);
        Ok(format!("{MARK}{VERSION}.{}", BASE64.encode(packed)))
    }

    /// A whole address, or its fragment.
    pub fn read(text: &str) -> Result<Self, LinkError> {
        let (_, fragment) = text.split_once(MARK).ok_or(LinkError::NoLink)?;
        let (version, rest) = fragment.split_at(fragment.find(|c: char| !c.is_ascii_digit()).unwrap_or(fragment.len()));
        let data = match rest.strip_prefix('.') {
            None if rest.trim().is_empty() => return Err(LinkError::CutOff),
            Some(data) if version == VERSION => data,
            Some(_) if (1..=9).contains(&version.len()) => return Err(LinkError::Newer(version.into())),
            _ => return Err(LinkError::Damaged),
        };
        let payload: Payload = serde_json::from_slice(&unpack(data)?).map_err(|_| LinkError::Damaged)?;
        let mut names = HashSet::new();
        let are_distinct = payload.files.iter().all(|file| !file.name.is_empty() && names.insert(&file.name));
        if !are_distinct || !(1..=MAX_FILES).contains(&payload.files.len()) {
            return Err(LinkError::Damaged);
        }
        let files = payload.files.into_iter().map(|file| File::new(file.name, file.text)).collect();
        Ok(Self { files, view: payload.view })
    }
}

/// Mail breaks long lines, and a sentence may go on after a link. Neither does harm.
fn unpack(data: &str) -> Result<Vec<u8>, LinkError> {
    let joined = ["%20", "%0A", "%0D"].iter().fold(data.to_owned(), |data, blank| data.replace(blank, ""));
    let is_digit = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_');
    let mut digits: Vec<u8> = joined.bytes().filter(|byte| !byte.is_ascii_whitespace()).take_while(is_digit).collect();
    digits.truncate(digits.len() - usize::from(digits.len() % 4 == 1));
    let packed = BASE64.decode(digits).map_err(|_| LinkError::Damaged)?;
    miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&packed, MAX_SIZE).map_err(|error| match error.status {
        TINFLStatus::HasMoreOutput => LinkError::TooLarge,
        TINFLStatus::FailedCannotMakeProgress | TINFLStatus::NeedsMoreInput => LinkError::CutOff,
        _ => LinkError::Damaged,
    })
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl fmt::Display for LinkError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoLink => write!(f, "this is no model link: it has no `{MARK}`"),
            Self::CutOff => f.write_str("the link is cut off; copy all of it, or ask for the file"),
            Self::Damaged => f.write_str("the link is damaged or cut off; copy it again, or ask for the file"),
            Self::Newer(version) => write!(f, "the link is of version {version}, and needs a newer Omnigraph"),
            Self::TooLarge => write!(f, "the model is larger than a link's limit of {} MiB", MAX_SIZE >> 20),
        }
    }
}

impl std::error::Error for LinkError {}

#[cfg(test)]
mod tests {
    use super::*;

    /// Never to be changed: links that people have sent must open for good.
    const VERSION_1: &str = "https://example.org/studio/#m=1.\
        eNpFkD1OAzEUhK9iTZVIFtI2CDmioqGgiGhxCmO_BEv-w2snrFZ7Ko7AxbAXia3sN55vnjUzztbRCPE2IyhPEPAq3UUfLDgKfZWm1JGYRJkS\
        jeuLxEGGHD0J9mTLtOvgo8Trz7dXEnvm6EqODTI4NcVa2My6manCdg-cDff7A1tkwML_d27Z29YQDa35je82JthYsg2XRmM5cVwt3SBmJKtL\
        zT0mV0ctYD0ELjne2rT-BmLg0NEnpVt2yZU4TI7p2RpD4cWG3sGfrKNzKo1kWilQaIsoFMp9xnvLO0ddmxm63T9W_Khy6RUiCfHZgWIbYTYZ\
        p2X5BaMIeAE";

    fn sample() -> Link {
        let ids = |id: &str| BTreeSet::from([id.to_owned()]);
        let main = "use \"types.omni\";\nrome: City(name=\"Róma\") level 1\nlayout { rome at (8, 16); }\n";
        let view = LinkView {
            picture: "rule".into(),
            rule: "grow".into(),
            level: 1,
            compact: true,
            drop_hidden_lines: true,
            collapsed: ids("a"),
            entered: Some("b".into()),
            focus: Some("c".into()),
            hidden_parts: ids("p::q"),
            tinted_parts: ids("p"),
        };
        Link { files: vec![File::new("map.omni", main), File::new("types.omni", "node City { name : string; }")], view }
    }

    fn packed(json: &[u8]) -> String {
        format!("#m=1.{}", BASE64.encode(miniz_oxide::deflate::compress_to_vec_zlib(json, 1)))
    }

    #[test]
    fn a_link_of_version_1_opens() {
        assert_eq!(Link::read(VERSION_1), Ok(sample()));
        assert_eq!(Link::read(&sample().write().unwrap()), Ok(sample()));
    }

    #[test]
    fn a_link_that_is_cut_off_anywhere_says_so() {
        let link = sample().write().unwrap();
        for end in MARK.len()..link.len() {
            assert_eq!(Link::read(&link[..end]), Err(LinkError::CutOff), "at {end}");
        }
    }

    #[test]
    fn a_changed_link_never_opens_as_another_model() {
        let link = sample().write().unwrap();
        for at in MARK.len()..link.len() {
            let changed = format!("{}A{}", &link[..at], &link[at + 1..]);
            assert!(Link::read(&changed).ok().is_none_or(|link| link == sample()), "at {at}");
        }
    }

    #[test]
    fn broken_lines_and_the_rest_of_a_sentence_do_no_harm() {
        let (start, end) = VERSION_1.split_at(76);
        for text in [format!("{start}\r\n  {end}"), format!("{start}%20{end}"), format!("{VERSION_1}). See?")] {
            assert!(Link::is_one(&text));
            assert_eq!(Link::read(&text), Ok(sample()));
        }
        assert!(!Link::is_one(&format!("//{VERSION_1}")) && !Link::is_one(&format!(":Node(url=\"{VERSION_1}\")")));
    }

    #[test]
    fn what_no_link_may_hold_is_refused() {
        assert_eq!(Link::read("#m=2.abc"), Err(LinkError::Newer("2".into())));
        assert_eq!(Link::read("model.omni"), Err(LinkError::NoLink));
        assert_eq!(Link::read(&packed(&vec![b' '; MAX_SIZE + 1])), Err(LinkError::TooLarge));
        assert_eq!(Link::read(&packed(br#"{"files":[]}"#)), Err(LinkError::Damaged));
        let twice = br#"{"files":[{"name":"a","text":""},{"name":"a","text":""}]}"#;
        assert_eq!(Link::read(&packed(twice)), Err(LinkError::Damaged));
        let huge = Link { files: vec![File::new("a", " ".repeat(MAX_SIZE))], ..Link::default() };
        assert_eq!(huge.write(), Err(LinkError::TooLarge));
    }
}
