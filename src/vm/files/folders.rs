//! The directories that a program may use. cap-std keeps every path within them, through `..` and
//! symbolic links too.

use std::io;
use std::path::{Path, PathBuf};

use cap_std::ambient_authority;
use cap_std::fs::{Dir, OpenOptions};

use super::Problem;

/// By default there are none, and a program has temporary files only.
#[derive(Default)]
pub struct Folders {
    allowed: Vec<(PathBuf, Dir)>,
    /// Where relative names start. It is the program's own: the process stays where it is.
    current: PathBuf,
}

impl Folders {
    /// Allows a directory and all below it. The one allowed first is the working directory.
    pub fn allow(&mut self, path: &Path) -> io::Result<()> {
        let root = path.canonicalize()?;
        if self.allowed.is_empty() {
            self.current = root.clone();
        }
        self.allowed.push((root, Dir::open_ambient_dir(path, ambient_authority())?));
        Ok(())
    }

    pub(in crate::vm) fn current_directory(&self) -> String {
        // Windows marks a canonical path with this prefix.
        self.current.to_string_lossy().trim_start_matches(r"\\?\").to_owned()
    }

    pub(in crate::vm) fn change_directory(&mut self, name: &Path) -> Result<(), Problem> {
        let target = self.follow_links(name);
        let (folder, path) = self.locate(&target)?;
        folder.open_dir(path).map_err(refusal).map_err(|problem| match problem {
            Problem::System(io::ErrorKind::NotFound, _) => Problem::NoDirectory,
            problem => problem,
        })?;
        self.current = target;
        Ok(())
    }

    pub(in crate::vm) fn make_directory(&self, name: &Path) -> Result<(), Problem> {
        let (folder, path) = self.locate(name)?;
        folder.create_dir(path).map_err(refusal)
    }

    pub(in crate::vm) fn remove_directory(&self, name: &Path) -> Result<(), Problem> {
        let (folder, path) = self.locate(name)?;
        folder.remove_dir(path).map_err(refusal)
    }

    pub(super) fn open(&self, name: &Path, options: &OpenOptions) -> Result<std::fs::File, Problem> {
        let (folder, path) = self.locate(&self.follow_links(name))?;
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

    /// Where a name leads, if something is there. A link may lead from one allowed directory into another.
    fn follow_links(&self, name: &Path) -> PathBuf {
        let path = self.current.join(name);
        path.canonicalize().unwrap_or(path)
    }

    /// The folder to try a name in, and the path within it. This only chooses; cap-std decides.
    fn locate(&self, name: &Path) -> Result<(&Dir, PathBuf), Problem> {
        let path = self.current.join(name);
        let resolved = path.parent().and_then(|parent| Some(parent.canonicalize().ok()?.join(path.file_name()?)));
        let path = resolved.unwrap_or(path);
        let within = self
            .allowed
            .iter()
            .find_map(|(root, folder)| Some((folder, Path::new(".").join(path.strip_prefix(root).ok()?))));
        within.ok_or(Problem::Outside)
    }
}

/// cap-std's own refusal is the one that the system did not give.
fn refusal(error: io::Error) -> Problem {
    let is_escape = error.kind() == io::ErrorKind::PermissionDenied && error.raw_os_error().is_none();
    if is_escape { Problem::Outside } else { error.into() }
}
