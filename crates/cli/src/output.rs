//! Where results go. A file is written beside its place and moved there when the run completes.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::failure::Failure;

pub(crate) struct Output {
    writer: BufWriter<Box<dyn Write>>,
    /// The file being written, which is removed if it is dropped, and the one that it will replace.
    pending: Option<(TempPath, PathBuf)>,
    is_terminal: bool,
}

/// On Ctrl-C or a request to end, removes the file whose name is sent, and then dies of that signal.
#[cfg(unix)]
fn remove_on_signal() -> io::Result<std::sync::mpsc::Sender<PathBuf>> {
    use signal_hook::consts::{SIGINT, SIGTERM};

    let (mut signals, (sender, receiver)) =
        (signal_hook::iterator::Signals::new([SIGINT, SIGTERM])?, std::sync::mpsc::channel());
    std::thread::Builder::new().stack_size(1 << 16).spawn(move || {
        if let Some(signal) = signals.forever().next() {
            let _ = receiver.recv().map(fs::remove_file);
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    Ok(sender)
}

fn open_file(path: &Path) -> io::Result<(File, Option<(TempPath, PathBuf)>)> {
    let existing = fs::metadata(path).ok();
    // A device or a pipe cannot be replaced, and holds nothing to lose.
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return Ok((File::options().write(true).open(path)?, None));
    }
    if existing.is_some() {
        // Replacing needs only the folder's permission, so ask for the file's own too.
        File::options().append(true).open(path)?;
    }
    // Through a link, it is the target that is replaced.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(Path::new("."));
    #[cfg(unix)]
    let removal = remove_on_signal()?;
    let temporary = tempfile::Builder::new()
        .prefix(".arcangle-")
        .make_in(folder, |path| File::create_new(path))?;
    if let Some(metadata) = existing {
        temporary.as_file().set_permissions(metadata.permissions())?;
    }
    let (file, temporary) = temporary.into_parts();
    #[cfg(unix)]
    let _ = removal.send(temporary.to_path_buf());
    Ok((file, Some((temporary, path))))
}

impl Output {
    /// Opens the file, or standard output, before any work is done.
    pub(crate) fn open(path: Option<&Path>) -> Result<Self, Failure> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            return Ok(Self {
                writer: BufWriter::with_capacity(1 << 16, Box::new(io::stdout().lock())),
                pending: None,
                is_terminal: io::stdout().is_terminal(),
            });
        };
        let (file, pending) = open_file(path).map_err(|error| {
            Failure::Usage(match error.kind() {
                io::ErrorKind::NotFound => {
                    format!("cannot write {}: its folder does not exist", path.display())
                }
                kind => format!("cannot write {}: {kind}", path.display()),
            })
        })?;
        Ok(Self {
            is_terminal: file.is_terminal(),
            writer: BufWriter::with_capacity(1 << 16, Box::new(file)),
            pending,
        })
    }

    pub(crate) fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    pub(crate) fn finish(mut self) -> io::Result<()> {
        self.writer.flush()?;
        drop(self.writer);
        self.pending.map_or(Ok(()), |(temporary, path)| Ok(temporary.persist(path)?))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
