//! A file with a curve a line: one thread reads, the pool computes, and the caller takes the
//! outcomes in the order of the input.

use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::Duration;

use arcangle::{Limit, Options, Parameter, Parser, Shape};
use serde_json::value::RawValue;

use crate::failure::{Failure, tell};
use crate::input::{self, Input};
use crate::output::Output;
use crate::progress::Progress;

/// Half the lines in flight for each thread. This is what bounds the memory.
const LINES_AHEAD: usize = 16;

/// How long the writer lets a long queue run ahead.
const PAUSE: Duration = Duration::from_millis(1);

/// What applies to every line.
pub(crate) struct Job {
    input: Input,
    options: Options,
    domain: Option<(Parameter, Parameter)>,
    /// Whether the key `name` of a line is used.
    uses_names: bool,
}

/// A line that is not blank, as it was read.
pub(crate) struct Line<'a> {
    /// It counts from 1.
    pub(crate) number: u64,
    /// The keys of its JSON object, if it has one.
    pub(crate) keys: HashMap<String, &'a RawValue>,
    pub(crate) request: Result<(Shape, Options), arcangle::Error>,
}

impl Job {
    /// Fails for options that are wrong for every curve. The domain is for each line that gives none.
    pub(crate) fn new(
        input: &Input,
        options: Options,
        domain: Option<&str>,
    ) -> Result<Self, Failure> {
        let domain = domain.map(|text| input.domain(text)).transpose()?;
        options.check()?;
        Ok(Self { input: input.clone(), options, domain, uses_names: false })
    }

    /// The job of a command that shows each line's `name`, and so does not note that key as unused.
    pub(crate) fn using_names(self) -> Self {
        Self { uses_names: true, ..self }
    }

    fn request(&self, text: &str, has_domain: bool) -> Result<(Shape, Options), arcangle::Error> {
        let own_keys: &[&str] = if self.uses_names { &["name"] } else { &[] };
        let (shape, options) =
            self.input.parser.request_with_keys(text, &self.options, own_keys)?;
        match self.domain.clone().filter(|_| !has_domain) {
            Some((a, b)) => Ok((shape.with_domain(a, b)?, options)),
            None => Ok((shape, options)),
        }
    }

    /// Reads a line, and does some work on it.
    fn work_on<T>(&self, number: u64, bytes: &[u8], work: fn(Line<'_>) -> T) -> T {
        let text = self.input.check_whole(bytes, Limit::InputBytes, "the line");
        let text = text.and_then(|()| Parser::decode(bytes));
        let keys: HashMap<String, &RawValue> =
            text.as_ref().ok().and_then(|text| serde_json::from_str(text).ok()).unwrap_or_default();
        let has_domain = keys.get("domain").is_some_and(|domain| domain.get() != "null");
        let request = match &text {
            Ok(text) => self.request(text, has_domain),
            Err(error) => Err(error.clone()),
        };
        work(Line { number, keys, request })
    }

    /// Does `work` on each line of a file, and gives the outcomes to `take` in order.
    pub(crate) fn run<T: Send + 'static>(
        self,
        out: &mut Output,
        path: &Path,
        work: fn(Line<'_>) -> T,
        mut take: impl FnMut(&mut Output, T) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let source = input::open(path)?;
        let job = Arc::new(self);
        let ahead = LINES_AHEAD * rayon::current_num_threads();
        let (sender, queue) = mpsc::sync_channel(ahead);
        let feeder =
            std::thread::Builder::new().spawn(move || feed(source, &job, work, &sender))?;
        let progress = Progress::new("solving", "curves", !out.is_terminal());
        while let Some(first) = receive(&queue, out)? {
            let slots: Vec<_> =
                std::iter::once(first).chain(queue.try_iter().take(ahead)).collect();
            for slot in &slots {
                let mut outcome = slot.try_recv().ok();
                // Waking this thread for each outcome costs a third of a small job, so a long queue gets a moment first.
                if outcome.is_none() && 2 * slots.len() > ahead {
                    std::thread::sleep(PAUSE);
                }
                if outcome.is_none() {
                    outcome = receive(slot, out)?;
                }
                take(out, outcome.ok_or_else(|| io::Error::other("a worker stopped"))?)?;
                progress.step();
            }
        }
        let read = feeder.join().unwrap_or_else(|_| Err(io::Error::other("the reader stopped")));
        if !read.map_err(|error| Failure::unreadable(path, &error))? {
            tell("note", "the input has no curve");
        }
        Ok(())
    }
}

/// Lines that end in LF, CRLF or CR. Of a line past `most` bytes, only one byte more is kept.
struct Lines<R> {
    reader: R,
    most: usize,
    after_cr: bool,
}

impl<R: BufRead> Lines<R> {
    fn next(&mut self) -> io::Result<Option<Vec<u8>>> {
        let mut line = Vec::new();
        loop {
            let buffer = self.reader.fill_buf()?;
            if buffer.is_empty() {
                return Ok((!line.is_empty()).then_some(line));
            }
            let start = usize::from(std::mem::take(&mut self.after_cr) && buffer[0] == b'\n');
            let end = buffer[start..]
                .iter()
                .position(|byte| matches!(byte, b'\n' | b'\r'))
                .map(|i| start + i);
            let text = &buffer[start..end.unwrap_or(buffer.len())];
            line.extend(text.iter().take(self.most.saturating_add(1) - line.len()));
            self.after_cr = end.is_some_and(|end| buffer[end] == b'\r');
            let used = end.map_or(buffer.len(), |end| end + 1);
            self.reader.consume(used);
            if end.is_some() {
                return Ok(Some(line));
            }
        }
    }
}

/// Starts a task for each line, and queues the place where its outcome will arrive.
/// Returns whether there was any.
fn feed<T: Send + 'static>(
    source: impl io::Read,
    job: &Arc<Job>,
    work: fn(Line<'_>) -> T,
    queue: &SyncSender<Receiver<T>>,
) -> io::Result<bool> {
    let mut decoder = encoding_rs_io::DecodeReaderBytesBuilder::new();
    let reader = BufReader::new(decoder.utf8_passthru(true).strip_bom(true).build(source));
    let most = job.input.limits.get(Limit::InputBytes).try_into().unwrap_or(usize::MAX);
    let mut lines = Lines { reader, most, after_cr: false };
    let mut number = 0;
    let mut any = false;
    while let Some(line) = lines.next()? {
        number += 1;
        if line.len() <= most && Parser::decode(&line).is_ok_and(|text| text.trim().is_empty()) {
            continue;
        }
        let (sender, receiver) = mpsc::sync_channel(1);
        let job = Arc::clone(job);
        if queue.send(receiver).is_err() {
            break;
        }
        rayon::spawn_fifo(move || drop(sender.send(job.work_on(number, &line, work))));
        any = true;
    }
    Ok(any)
}

/// Takes the next item, and flushes first if it has to wait, so that a reader is never kept waiting.
fn receive<T>(receiver: &Receiver<T>, out: &mut Output) -> io::Result<Option<T>> {
    match receiver.try_recv() {
        Ok(item) => Ok(Some(item)),
        Err(_) => out.flush().map(|()| receiver.recv().ok()),
    }
}
