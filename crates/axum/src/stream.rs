//! From a render that blocks its thread to a body that is polled.

use std::io::{self, Write};

use axum::body::{Body, Bytes};
use futures_util::{StreamExt, stream};
use stencast::{CancelHandle, Error};
use tokio::sync::mpsc::{self, Receiver, Sender};
use tokio::task::{self, JoinHandle};

use crate::{Failure, Result};

/// The render waits once this many chunks are unsent, which bounds the memory that a slow client holds.
const QUEUED_CHUNKS: usize = 4;
const LARGEST_CHUNK: usize = 64 << 10;

/// Runs `render` on a blocking thread, and waits for its first output: until then a failure can still be a 500.
pub(crate) async fn body(
    render: impl FnOnce(&CancelHandle, &mut dyn Write) -> stencast::Result<()> + Send + 'static,
    fail: impl Fn(Error) -> Failure + Send + 'static,
) -> Result<Body> {
    let (sender, chunks) = mpsc::channel(QUEUED_CHUNKS);
    let cancel = CancelHandle::new();
    let handle = cancel.clone();
    let task = task::spawn_blocking(move || render(&handle, &mut ChunkWriter(sender)));
    let mut rendering = Rendering { chunks, task, cancel };
    let first = match rendering.next_chunk().await {
        Ok(Some(first)) => first,
        Ok(None) => return Ok(Body::empty()),
        Err(error) => return Err(fail(error)),
    };
    let rest = stream::try_unfold(rendering, |mut rendering| async {
        Ok(rendering.next_chunk().await?.map(|chunk| (chunk, rendering)))
    });
    // An error makes the server break the connection, so that part of a page is not taken for the whole.
    Ok(Body::from_stream(stream::iter([Ok(first)]).chain(rest).map(move |chunk| chunk.map_err(&fail))))
}

/// A running render. The server drops it when the client leaves.
struct Rendering {
    chunks: Receiver<Bytes>,
    task: JoinHandle<stencast::Result<()>>,
    cancel: CancelHandle,
}

impl Rendering {
    /// `None` at the end. It must not be called again after that, or after an error.
    async fn next_chunk(&mut self) -> stencast::Result<Option<Bytes>> {
        match self.chunks.recv().await {
            Some(chunk) => Ok(Some(chunk)),
            None => (&mut self.task).await.map_err(Error::other)?.map(|()| None),
        }
    }
}

/// The closed channel stops a render that writes, and this stops one that only computes.
impl Drop for Rendering {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}

struct ChunkWriter(Sender<Bytes>);

impl Write for ChunkWriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let chunk = &bytes[..bytes.len().min(LARGEST_CHUNK)];
        self.0.blocking_send(Bytes::copy_from_slice(chunk)).map_err(|_| io::ErrorKind::BrokenPipe)?;
        Ok(chunk.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
