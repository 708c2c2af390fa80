//! The directories that a program may use. cap-std keeps every path within them, through `..` and
//! symbolic links too.

use std::io;
use std::path::{Path, PathBuf};

use cap_std::ambient_authority;
use cap_std::fs::{Dir, OpenOptions};

use super::Problem;

/// By default there are none, and a program has temporary files only.
#[derive(Default)]
pub struct Folders(Vec<(PathBuf, Dir)>);

impl Folders {
    /// Allows a directory and all below it. Relative names start from the one allowed first.
    pub fn allow(&mut self, path: &Path) -> io::Result<()> {
        self.0.push((path.canonicalize()?, Dir::open_ambient_dir(path, ambient_authority())?));
        Ok(())
    }

    pub(super) fn open(&self, name: &Path, options: &OpenOptions) -> Result<std::fs::File, Problem> {
        let target = self.0.first().and_then(|(start, _)| start.join(name).canonicalize().ok());
        let (folder, path) = self.locate(target.as_deref().unwrap_or(name))?;
        let file = folder.open_with(path, options).map_err(refusal)?.into_std();
        if file.metadata()?.is_dir() { Err(io::Error::from(io::ErrorKind::IsADirectory).into()) } else { Ok(file) }
    }

    pub(super) fn erase(&self, name: &Path) -> Result<(), Problem> {
        let (folder, path) = self.locate(name)?;
        folder.remove_file(path).map_err(refusal)
    }

    pub(super) fn rename(&self, old: &Path, new: &Path) -> Result<(), Problem> {
        let ((from, old), (to, new)) = (self.locate(old)?, self.locate(new)?);
        from.rename(old, to, new).map_err(refusal)
    }

    /// The folder to try a name in, and the path within it. This only chooses; cap-std decides.
    fn locate(&self, name: &Path) -> Result<(&Dir, PathBuf), Problem> {
        let (start, _) = self.0.first().ok_or(Problem::Outside)?;
        let path = start.join(name);
        let resolved = path.parent().and_then(|parent| Some(parent.canonicalize().ok()?.join(path.file_name()?)));
        let path = resolved.unwrap_or(path);
        let within =
            self.0.iter().find_map(|(root, folder)| Some((folder, Path::new(".").join(path.strip_prefix(root).ok()?))));
        within.ok_or(Problem::Outside)
    }
}

/// cap-std's own refusal is the one that the system did not give.
fn refusal(error: io::Error) -> Problem {
    let is_escape = error.kind() == io::ErrorKind::PermissionDenied && error.raw_os_error().is_none();
    if is_escape { Problem::Outside } else { error.into() }
}
