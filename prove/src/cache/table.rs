//! Keeps a set of digests in one file of fixed size.
//!
//! A digest has one bucket, and is in the set only if all its bytes stand in a slot there. So a torn write, a race
//! between two runs and a damaged file can each lose an entry but cannot make one, and nothing needs a lock.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use super::fingerprints::Digest;

const FILE_NAME: &str = "proofs.table";
const SLOTS_PER_BUCKET: usize = 8;
const BUCKETS: u64 = 1 << 16;
const BYTES: u64 = BUCKETS * size_of::<Bucket>() as u64;

type Bucket = [Digest; SLOTS_PER_BUCKET];

/// The facts that earlier runs established, each as a digest.
pub struct ProofCache(Mutex<File>);

impl ProofCache {
    pub fn open(folder: &Path) -> io::Result<ProofCache> {
        // Writing beyond `ulimit -f` would not fail, but end the process.
        #[cfg(unix)]
        if rlimit::Resource::FSIZE.get_soft()? < BYTES {
            return Err(io::Error::other(format!("{FILE_NAME} takes {} MiB, which `ulimit -f` forbids", BYTES >> 20)));
        }
        std::fs::create_dir_all(folder)?;
        let path = folder.join(FILE_NAME);
        // Writing through a link would damage another file, and opening a pipe would never end.
        if path.symlink_metadata().is_ok_and(|it| !it.is_file()) {
            return Err(io::Error::other(format!("{FILE_NAME} is not a plain file")));
        }
        let file = File::options().read(true).write(true).create(true).truncate(false).open(path)?;
        if file.metadata()?.len() != BYTES {
            file.set_len(BYTES)?;
        }
        Ok(ProofCache(Mutex::new(file)))
    }

    pub(crate) fn contains(&self, digest: &Digest) -> bool {
        let mut file = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        bucket_of(&mut file, digest).is_ok_and(|bucket| bucket.contains(digest))
    }

    /// In a full bucket it takes the place of another. A failed write is only a later miss.
    pub(crate) fn insert(&self, digest: &Digest) {
        let mut file = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let Ok(bucket) = bucket_of(&mut file, digest) else { return };
        let free = bucket.iter().position(|slot| slot == digest || *slot == Digest::default());
        // The victim varies from run to run, so that two live entries do not evict each other for ever.
        let slot = free.unwrap_or((usize::from(digest[8]) + std::process::id() as usize) % SLOTS_PER_BUCKET);
        let place = SeekFrom::Start(offset_of(digest) + (slot * size_of::<Digest>()) as u64);
        _ = file.seek(place).and_then(|_| file.write_all(digest));
    }
}

fn offset_of(digest: &Digest) -> u64 {
    let number = digest[..8].iter().fold(0, |number, byte| number << 8 | u64::from(*byte));
    number % BUCKETS * size_of::<Bucket>() as u64
}

fn bucket_of(file: &mut File, digest: &Digest) -> io::Result<Bucket> {
    let mut bucket = Bucket::default();
    file.seek(SeekFrom::Start(offset_of(digest)))?;
    file.read_exact(bucket.as_flattened_mut())?;
    Ok(bucket)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_bucket_gives_way_and_the_file_does_not_grow() {
        let folder = tempfile::tempdir().unwrap();
        let cache = ProofCache::open(folder.path()).unwrap();
        let in_one_bucket = |number: u8| std::array::from_fn(|at| if at < 8 { 255 } else { number });
        for number in 1..=20 {
            assert!(!cache.contains(&in_one_bucket(number)));
            cache.insert(&in_one_bucket(number));
            assert!(cache.contains(&in_one_bucket(number)));
        }
        assert_eq!((1..=20).filter(|number| cache.contains(&in_one_bucket(*number))).count(), SLOTS_PER_BUCKET);
        assert_eq!(folder.path().join(FILE_NAME).metadata().unwrap().len(), BYTES);
    }
}
