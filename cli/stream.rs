//! The bytes of a program's input, from a file or from something that may keep it waiting.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use crate::interrupt;

/// How often a wait looks for Ctrl-C.
const GLANCE: Duration = Duration::from_millis(20);

pub enum Stream {
    /// It answers at once, or sees to interrupts itself.
    Direct(Box<dyn Read>),
    /// A pipe or a terminal.
    Slow(Slow),
}

impl Stream {
    pub fn of(file: File) -> Self {
        match file.metadata().is_ok_and(|metadata| metadata.is_file()) {
            true => Self::Direct(Box::new(file)),
            false => Self::slow(file, ""),
        }
    }

    /// It gives `fallback` if the reader turns out to be empty.
    pub fn slow(reader: impl Read + Send + 'static, fallback: &'static str) -> Self {
        Self::Slow(Slow { idle: Some(Box::new(reader)), fallback, ..Slow::default() })
    }

    /// From now on, what does not come within this time is taken for an error.
    pub fn hurry(&mut self, patience: Duration) {
        if let Self::Slow(slow) = self {
            slow.deadline = Some(Instant::now() + patience);
        }
    }

    /// Whether a read has been broken off.
    pub fn has_given_up(&self) -> bool {
        matches!(self, Self::Slow(slow) if slow.has_given_up)
    }
}

impl Read for Stream {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Direct(reader) => reader.read(bytes),
            Self::Slow(slow) => slow.read(bytes),
        }
    }
}

/// To ask for at most so many bytes, and to take them.
type Channels = (Sender<usize>, Receiver<io::Result<Vec<u8>>>);

/// A signal does not break off a read, so a thread does the reading, one request at a time.
#[derive(Default)]
pub struct Slow {
    /// Until the first read starts the thread.
    idle: Option<Box<dyn Read + Send>>,
    thread: Option<Channels>,
    is_asked: bool,
    deadline: Option<Instant>,
    has_given_up: bool,
    received: VecDeque<u8>,
    fallback: &'static str,
}

impl Slow {
    fn start(mut reader: Box<dyn Read + Send>) -> io::Result<Channels> {
        let ((ask, requests), (answer, answers)) = (mpsc::channel(), mpsc::channel());
        thread::Builder::new().spawn(move || {
            requests.iter().try_for_each(|length| {
                let mut bytes = vec![0; length];
                answer.send(reader.read(&mut bytes).map(|count| bytes[..count].to_vec()))
            })
        })?;
        Ok((ask, answers))
    }

    fn receive(&mut self, length: usize) -> io::Result<Vec<u8>> {
        while !interrupt::is_pending() && self.deadline.is_none_or(|deadline| Instant::now() < deadline) {
            if let Some(reader) = self.idle.take() {
                self.thread = Some(Self::start(reader)?);
            }
            let (ask, answers) = self.thread.as_ref().ok_or(io::ErrorKind::BrokenPipe)?;
            if !std::mem::replace(&mut self.is_asked, true) {
                ask.send(length).map_err(io::Error::other)?;
            }
            match answers.recv_timeout(GLANCE) {
                Err(RecvTimeoutError::Timeout) => {}
                answer => {
                    self.is_asked = false;
                    return answer.map_err(io::Error::other)?;
                }
            }
        }
        self.has_given_up = true;
        Err(io::Error::other("the wait for it was broken off"))
    }
}

impl Read for Slow {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        if self.received.is_empty() {
            let (received, fallback) = (self.receive(bytes.len())?, std::mem::take(&mut self.fallback));
            self.received = if received.is_empty() { fallback.as_bytes().to_vec() } else { received }.into();
        }
        self.received.read(bytes)
    }
}
