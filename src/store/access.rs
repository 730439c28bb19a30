//! On Unix a file that replaces another is a new one. This lets the same people use it.

use std::fs::File;
use std::path::Path;

/// Gives `new` the owner, group, mode and access list of the file at `path`, as far as the drive has such things and the
/// user may set them.
#[cfg(unix)]
pub fn copy(path: &Path, new: &File) {
    use std::os::unix::fs::{MetadataExt, fchown};

    let Ok(old) = path.metadata() else { return };
    // Only root may give a file away, but any member of a group may give it to that group.
    _ = fchown(new, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(new, None, Some(old.gid())));
    _ = new.set_permissions(old.permissions());
    #[cfg(target_os = "linux")]
    access_list::copy(path, &old, new);
}

/// On Windows a new file takes the rights of its folder.
#[cfg(not(unix))]
pub fn copy(_: &Path, _: &File) {}

#[cfg(target_os = "linux")]
mod access_list {
    use std::collections::BTreeMap;
    use std::fs::{File, Metadata};
    use std::os::unix::fs::MetadataExt;
    use std::path::Path;

    use rustix::fs::{XattrFlags, fremovexattr, fsetxattr, getxattr};

    const ATTRIBUTE: &str = "system.posix_acl_access";
    const VERSION: [u8; 4] = 2_u32.to_le_bytes();
    /// The kinds of entry, in the order in which the kernel wants them.
    const OWNER: (u16, u32) = (1, u32::MAX);
    const USER: u16 = 2;
    const OWN_GROUP: (u16, u32) = (4, u32::MAX);
    const GROUP: u16 = 8;
    const MASK: (u16, u32) = (16, u32::MAX);
    const OTHERS: (u16, u32) = (32, u32::MAX);

    /// The rights for each kind of entry and id.
    type List = BTreeMap<(u16, u32), u16>;

    fn read(path: &Path) -> Option<List> {
        let mut bytes = vec![0; 1 << 16];
        let length = getxattr(path, ATTRIBUTE, &mut bytes[..]).ok()?;
        let entry = |&[a, b, c, d, id @ ..]: &[u8; 8]| {
            ((u16::from_le_bytes([a, b]), u32::from_le_bytes(id)), u16::from_le_bytes([c, d]))
        };
        Some(bytes[..length].strip_prefix(&VERSION)?.as_chunks().0.iter().map(entry).collect())
    }

    /// An owner or a group that the file could not keep gets an entry with the rights that it had.
    pub fn copy(path: &Path, old: &Metadata, new: &File) {
        let Ok(now) = new.metadata() else { return };
        let stated = read(path);
        if stated.is_none() && (now.uid(), now.gid()) == (old.uid(), old.gid()) {
            // The folder may have handed down a list that the old file did not have.
            _ = fremovexattr(new, ATTRIBUTE);
            return;
        }
        let [owner, group, others] = [6, 3, 0].map(|shift| (old.mode() >> shift & 7) as u16);
        let mut list = stated.unwrap_or(List::from([(OWNER, owner), (OWN_GROUP, group), (OTHERS, others)]));
        // The mode's group bits are the mask. It is applied here, so that widening it gives nobody else more.
        list.iter_mut()
            .filter(|((kind, _), _)| (USER..=GROUP).contains(kind))
            .for_each(|(_, rights)| *rights &= group);
        if now.uid() != old.uid() {
            list.insert((USER, old.uid()), owner);
        }
        if now.gid() != old.gid() {
            let rights = list.insert(OWN_GROUP, others).unwrap_or(group);
            *list.entry((GROUP, old.gid())).or_default() |= rights;
        }
        list.insert(MASK, group | if now.uid() == old.uid() { 0 } else { owner });
        let entries = list.into_iter().flat_map(|((kind, id), rights)| {
            [&kind.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat()
        });
        _ = fsetxattr(
            new,
            ATTRIBUTE,
            &VERSION.into_iter().chain(entries).collect::<Vec<u8>>(),
            XattrFlags::empty(),
        );
    }
}
