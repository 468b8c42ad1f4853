//! Values as bytes, for passing between two instances of one release.

use std::fmt;
use std::sync::{Arc, OnceLock};

use serde::de::{DeserializeOwned, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A value that is turned into bytes, or back, only when that form is needed. Whoever only hands it on pays for a copy.
#[derive(Debug, Default)]
pub struct Packed<T>(Arc<(OnceLock<Arc<T>>, OnceLock<Bytes>)>);

impl<T: Serialize + DeserializeOwned + Default> Packed<T> {
    /// Bytes that this release did not write give the default.
    pub fn get(&self) -> &Arc<T> {
        let (value, bytes) = &*self.0;
        value.get_or_init(|| Arc::new(bytes.get().and_then(|bytes| unpack(&bytes.0)).unwrap_or_default()))
    }

    fn bytes(&self) -> &Bytes {
        self.0.1.get_or_init(|| Bytes(pack(&**self.get())))
    }
}

/// The bytes of a value.
pub fn pack<T: Serialize>(value: &T) -> Vec<u8> {
    let mut bytes = Vec::new();
    pack_into(value, &mut bytes);
    bytes
}

/// `None` unless [`pack`] made these bytes of such a value.
pub fn unpack<'a, T: Deserialize<'a>>(bytes: &'a [u8]) -> Option<T> {
    postcard::from_bytes(bytes).ok()
}

pub(crate) fn pack_into<T: Serialize>(value: &T, bytes: &mut Vec<u8>) {
    // Only a sequence of unknown length could fail, and none is packed.
    _ = postcard::serialize_with_flavor(value, Appending(bytes));
}

struct Appending<'a>(&'a mut Vec<u8>);

impl postcard::ser_flavors::Flavor for Appending<'_> {
    type Output = ();

    fn try_push(&mut self, byte: u8) -> postcard::Result<()> {
        self.0.push(byte);
        Ok(())
    }

    fn try_extend(&mut self, bytes: &[u8]) -> postcard::Result<()> {
        self.0.extend_from_slice(bytes);
        Ok(())
    }

    fn finalize(self) -> postcard::Result<()> {
        Ok(())
    }
}

impl<T> From<Arc<T>> for Packed<T> {
    fn from(value: Arc<T>) -> Self {
        Self(Arc::new((value.into(), OnceLock::new())))
    }
}

impl<T> From<T> for Packed<T> {
    fn from(value: T) -> Self {
        Arc::new(value).into()
    }
}

impl<T> Clone for Packed<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Serialize + DeserializeOwned + Default> PartialEq for Packed<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.bytes() == other.bytes()
    }
}

impl<T: Serialize + DeserializeOwned + Default> Serialize for Packed<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.bytes().serialize(serializer)
    }
}

impl<'de, T> Deserialize<'de> for Packed<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self(Arc::new((OnceLock::new(), Bytes::deserialize(deserializer)?.into()))))
    }
}

/// Serialised in one piece, and not byte by byte.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Bytes(pub Vec<u8>);

impl Serialize for Bytes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(&self.0)
    }
}

impl<'de> Deserialize<'de> for Bytes {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_bytes(Self::default())
    }
}

impl Visitor<'_> for Bytes {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("bytes")
    }

    fn visit_bytes<E>(self, bytes: &[u8]) -> Result<Self, E> {
        Ok(Self(bytes.into()))
    }
}
