//! Gives a pair of pipes the timeouts that a socket has, for Windows. Two threads do the waiting that has no end.

use std::collections::VecDeque;
use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::Duration;

const CHUNK_BYTES: usize = 64 << 10;

/// A write never waits, and a read waits for one period at most. Dropping it closes the outgoing pipe.
pub struct Relay {
    outgoing: Sender<Vec<u8>>,
    incoming: Receiver<Vec<u8>>,
    unread: VecDeque<u8>,
    period: Duration,
}

impl Relay {
    pub fn new(mut input: PipeReader, mut output: PipeWriter, period: Duration) -> io::Result<Relay> {
        let (outgoing, to_write) = channel::<Vec<u8>>();
        let (were_read, incoming) = channel();
        std::thread::Builder::new().spawn(move || to_write.iter().try_for_each(|chunk| output.write_all(&chunk)))?;
        std::thread::Builder::new().spawn(move || {
            let mut chunk = vec![0; CHUNK_BYTES];
            while let Ok(count @ 1..) = input.read(&mut chunk)
                && were_read.send(chunk[..count].to_vec()).is_ok()
            {}
        })?;
        Ok(Relay { outgoing, incoming, unread: VecDeque::new(), period })
    }
}

impl Read for Relay {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.unread.is_empty() {
            match self.incoming.recv_timeout(self.period) {
                Ok(chunk) => self.unread = chunk.into(),
                Err(RecvTimeoutError::Timeout) => return Err(io::ErrorKind::TimedOut.into()),
                Err(RecvTimeoutError::Disconnected) => return Ok(0),
            }
        }
        self.unread.read(buffer)
    }
}

impl Write for Relay {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.outgoing.send(bytes.to_vec()).map_err(|_| io::ErrorKind::BrokenPipe)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stalled_peer_holds_nothing_up_and_a_closed_one_is_seen() {
        let ((mut peer_input, output), (input, mut peer_output)) = (io::pipe().unwrap(), io::pipe().unwrap());
        let mut relay = Relay::new(input, output, Duration::from_millis(1)).unwrap();
        let sent: Vec<u8> = (0..1 << 20).map(|at| (at % 251) as u8).collect();
        relay.write_all(&sent).unwrap();
        assert_eq!(relay.read(&mut [0]).unwrap_err().kind(), io::ErrorKind::TimedOut);

        io::copy(&mut (&mut peer_input).take(sent.len() as u64), &mut peer_output).unwrap();
        drop(peer_output);
        let mut echoed = Vec::new();
        while relay.read_to_end(&mut echoed).is_err() {}
        assert!(echoed == sent);
        drop(relay);
        assert_eq!(peer_input.read(&mut [0]).unwrap(), 0);
    }
}
