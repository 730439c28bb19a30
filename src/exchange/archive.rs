//! Opens zip files, with a limit on how much they may unpack to.

use std::io::{Cursor, Read};

use zip::ZipArchive;

pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

fn damaged(error: impl std::fmt::Display) -> String {
    format!("the archive is damaged or cut off ({error}).")
}

fn too_large(limit_mb: u64) -> String {
    format!("it unpacks to more than the limit of {limit_mb} MB.")
}

/// A zip file in memory.
pub struct Archive<'a>(ZipArchive<Cursor<&'a [u8]>>);

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, String> {
        ZipArchive::new(Cursor::new(bytes)).map(Self).map_err(damaged)
    }

    /// Returns the names of the entries, by index. An entry that cannot be read has an empty name.
    pub fn names(&mut self) -> Vec<String> {
        let count = self.0.len();
        let name =
            |index| Some(String::from_utf8_lossy(self.0.by_index_raw(index).ok()?.name_raw()).into_owned());
        (0..count).map(name).map(Option::unwrap_or_default).collect()
    }

    /// Copies an entry of at most `room` bytes to `to`, and returns its size. The stated size is checked first and the
    /// real one while reading, since the two may differ.
    fn copy(
        &mut self,
        index: usize,
        to: &mut impl std::io::Write,
        room: u64,
        limit_mb: u64,
    ) -> Result<u64, String> {
        let entry = self.0.by_index(index).map_err(damaged)?;
        if entry.size() > room {
            return Err(too_large(limit_mb));
        }
        let copied = std::io::copy(&mut entry.take(room + 1), to).map_err(damaged)?;
        if copied > room { Err(too_large(limit_mb)) } else { Ok(copied) }
    }

    pub fn unpack(&mut self, index: usize, limit_mb: u64) -> Result<Vec<u8>, String> {
        let mut bytes = Vec::new();
        self.copy(index, &mut bytes, limit_mb * 1_000_000, limit_mb)?;
        Ok(bytes)
    }

    /// Refuses an archive whose entries together unpack to more than `limit_mb`.
    pub fn check_size(&mut self, limit_mb: u64) -> Result<(), String> {
        let mut room = limit_mb * 1_000_000;
        for index in 0..self.0.len() {
            room -= self.copy(index, &mut std::io::sink(), room, limit_mb)?;
        }
        Ok(())
    }
}

/// Returns a zip file with one entry.
#[cfg(test)]
pub fn zipped(name: &str, bytes: &[u8]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    writer.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
    std::io::Write::write_all(&mut writer, bytes).unwrap();
    writer.finish().unwrap().into_inner()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_archive_that_unpacks_past_the_limit_is_refused() {
        let bomb = zipped("big.ifc", &vec![b' '; 2_500_000]);
        let mut archive = Archive::open(&bomb).unwrap();
        assert_eq!(archive.check_size(2).unwrap_err(), "it unpacks to more than the limit of 2 MB.");
        assert_eq!(archive.unpack(0, 3).unwrap().len(), 2_500_000);
    }
}
