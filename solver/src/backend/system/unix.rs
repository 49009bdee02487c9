//! Workers on Linux, macOS and their kin. The line is a pair of sockets.

use std::io::{self, Read, Write};
use std::os::fd::{AsFd, AsRawFd, OwnedFd};
use std::os::unix::fs::MetadataExt;
use std::os::unix::net::UnixStream;
use std::os::unix::process::{CommandExt, ExitStatusExt, parent_id};
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;

use rlimit::Resource;

use crate::tuning;

/// The parent's end of the line. A read or a write fails if it has to wait for more than one period.
pub type Line = UnixStream;

/// The worker's end.
pub struct WorkerLine(UnixStream);

pub fn connect(period: Duration) -> io::Result<(Line, WorkerLine)> {
    let (line, other_end) = UnixStream::pair()?;
    line.set_read_timeout(Some(period))?;
    line.set_write_timeout(Some(period))?;
    Ok((line, WorkerLine(other_end)))
}

impl WorkerLine {
    /// The line that the parent has [attached](WorkerLine::attach_to).
    pub fn inherited() -> io::Result<WorkerLine> {
        Ok(WorkerLine(io::stdin().as_fd().try_clone_to_owned()?.into()))
    }

    pub fn attach_to(self, command: &mut Command) {
        command.stdin(OwnedFd::from(self.0)).stdout(Stdio::null()).stderr(Stdio::null());
    }

    pub fn halves(&self) -> (impl Read, impl Write) {
        (&self.0, &self.0)
    }
}

/// A child, whether it was started or forked. It is used as a [`std::process::Child`] is.
pub struct Process {
    id: libc::pid_t,
    /// Once this is set, the id may be another process's.
    is_reaped: bool,
    status: Option<ExitStatus>,
}

pub fn spawn(command: &mut Command) -> io::Result<Process> {
    Ok(Process { id: command.spawn()?.id().cast_signed(), is_reaped: false, status: None })
}

impl Process {
    pub fn id(&self) -> u32 {
        self.id.cast_unsigned()
    }

    pub fn kill(&mut self) -> io::Result<()> {
        // SAFETY: it takes no pointer.
        let has_failed = self.try_wait()?.is_none() && unsafe { libc::kill(self.id, libc::SIGKILL) } != 0;
        if has_failed { Err(io::Error::last_os_error()) } else { Ok(()) }
    }

    pub fn try_wait(&mut self) -> io::Result<Option<ExitStatus>> {
        self.reap(libc::WNOHANG)
    }

    pub fn wait(&mut self) -> io::Result<ExitStatus> {
        self.reap(0)?.ok_or(io::ErrorKind::NotFound.into())
    }

    /// Fails if the program has reaped the child by itself.
    fn reap(&mut self, flags: i32) -> io::Result<Option<ExitStatus>> {
        let mut status = 0;
        while !self.is_reaped {
            // SAFETY: the pointer is to a local variable.
            match unsafe { libc::waitpid(self.id, &mut status, flags) } {
                0 => return Ok(None),
                -1 => self.is_reaped = io::Error::last_os_error().kind() != io::ErrorKind::Interrupted,
                _ => (self.is_reaped, self.status) = (true, Some(ExitStatus::from_raw(status))),
            }
        }
        self.status.map(Some).ok_or(io::ErrorKind::NotFound.into())
    }
}

/// Runs `work` in a copy of this process that has no standard streams. It does so only if there is no other thread,
/// which it can tell on Linux alone.
pub fn fork(work: impl FnOnce()) -> Option<Process> {
    // A folder has two links, and one more for each folder in it.
    if !cfg!(target_os = "linux") || std::fs::metadata("/proc/self/task").ok()?.nlink() != 3 {
        return None;
    }
    let nowhere = std::fs::File::options().read(true).write(true).open("/dev/null").ok()?;
    // SAFETY: with no other thread, no lock is held and no change is half made.
    let id = unsafe { libc::fork() };
    if id == 0 {
        for stream in [libc::STDIN_FILENO, libc::STDOUT_FILENO, libc::STDERR_FILENO] {
            // SAFETY: the streams stay open, on another file.
            unsafe { libc::dup2(nowhere.as_raw_fd(), stream) };
        }
        // The copy must not go on into the caller's code.
        _ = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work));
        exit_now(1);
    }
    (id > 0).then_some(Process { id, is_reaped: false, status: None })
}

/// On Linux this is the very file that runs, though it may have been replaced or deleted since.
pub fn own_executable(name: &str) -> io::Result<Command> {
    let path = if cfg!(target_os = "linux") { "/proc/self/exe".into() } else { std::env::current_exe()? };
    let mut command = Command::new(path);
    command.arg0(name);
    Ok(command)
}

#[cfg(target_os = "linux")]
pub fn is_in_executable(address: usize) -> bool {
    use std::os::unix::ffi::OsStrExt;

    let (Ok(executable), Ok(maps)) = (std::env::current_exe(), std::fs::read("/proc/self/maps")) else { return false };
    let holds_address = |mapping: &[u8]| {
        let mut bounds = mapping.split(|byte| b"- ".contains(byte));
        let mut bound = || usize::from_str_radix(str::from_utf8(bounds.next()?).ok()?, 16).ok();
        bound().zip(bound()).is_some_and(|(start, end)| (start..end).contains(&address))
    };
    let mut mappings = maps.split(|byte| *byte == b'\n');
    mappings.any(|mapping| mapping.ends_with(executable.as_os_str().as_bytes()) && holds_address(mapping))
}

#[cfg(not(target_os = "linux"))]
pub fn is_in_executable(address: usize) -> bool {
    use std::ffi::{CStr, OsStr};
    use std::os::unix::ffi::OsStrExt;

    // SAFETY: zeros are a valid `Dl_info`, and the name that `dladdr` gives lasts while this code is loaded.
    let image = unsafe {
        let mut found: libc::Dl_info = std::mem::zeroed();
        if libc::dladdr(address as *const _, &mut found) == 0 || found.dli_fname.is_null() {
            return false;
        }
        std::fs::canonicalize(OsStr::from_bytes(CStr::from_ptr(found.dli_fname).to_bytes()))
    };
    let executable = std::env::current_exe().and_then(std::fs::canonicalize);
    matches!((image, executable), (Ok(image), Ok(executable)) if image == executable)
}

/// Sets this process up to serve its parent. Fails if that is not `parent`, which may have ended already.
pub fn become_worker(parent: u32, name: &str) -> bool {
    // SAFETY: these calls take no pointers, and set no handler that runs code.
    unsafe {
        // Whoever starts a privileged program sets its environment, and must not get to use Z3 with its rights.
        if libc::getuid() != libc::geteuid() || libc::getgid() != libc::getegid() {
            return false;
        }
        // These come to the whole group of processes, and it is for the parent to say what they mean.
        for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
            libc::signal(signal, libc::SIG_IGN);
        }
        // A forked worker has the handlers with which Rust words a stack overflow, for which nobody is listening.
        for signal in [libc::SIGSEGV, libc::SIGBUS] {
            libc::signal(signal, libc::SIG_DFL);
        }
    }
    // A crash is reported, and must not leave gigabytes in the user's folder.
    _ = Resource::CORE.set(0, 0);
    end_with_parent(parent, name).is_some() && parent_id() == parent
}

#[cfg(target_os = "linux")]
fn end_with_parent(_: u32, name: &str) -> Option<()> {
    let name = std::ffi::CString::new(name).ok()?;
    // SAFETY: the name ends in a zero, and is copied.
    unsafe {
        libc::prctl(libc::PR_SET_NAME, name.as_ptr());
        (libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong) == 0).then_some(())
    }
}

#[cfg(not(target_os = "linux"))]
fn end_with_parent(parent: u32, name: &str) -> Option<()> {
    let watch = move || {
        while parent_id() == parent {
            std::thread::sleep(tuning::PARENT_WATCH_PERIOD);
        }
        exit_now(1)
    };
    std::thread::Builder::new().name(name.into()).spawn(watch).ok().map(drop)
}

/// Left alone, glibc would return the tables of each context to the system, and fault them in again for the next.
/// Faulting in the first ones by small pages would take a good part of a short run.
pub fn suit_heap_to_z3() {
    // SAFETY: the advice is about a block that has just been allocated, which is then freed once.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        const HUGE_PAGE: usize = 2 << 20;
        let mut block = std::ptr::null_mut();
        libc::mallopt(libc::M_MMAP_THRESHOLD, tuning::LARGEST_HEAP_BLOCK);
        libc::mallopt(libc::M_TRIM_THRESHOLD, tuning::KEPT_FREE_HEAP);
        if libc::posix_memalign(&mut block, HUGE_PAGE, tuning::HUGE_PAGE_BYTES) == 0 {
            libc::madvise(block, tuning::HUGE_PAGE_BYTES, libc::MADV_HUGEPAGE);
            libc::free(block);
        }
    }
}

/// Ends the process, and runs none of the program's own code on the way.
pub fn exit_now(status: u8) -> ! {
    // SAFETY: it can be called at any time.
    unsafe { libc::_exit(status.into()) }
}

pub fn ending_signal(status: ExitStatus) -> Option<i32> {
    status.signal()
}

/// The memory that a process holds, less its share of files such as Z3's code.
#[cfg(target_os = "linux")]
pub fn resident_bytes(process: u32) -> Option<u64> {
    let sizes = std::fs::read_to_string(format!("/proc/{process}/statm")).ok()?;
    let mut pages = sizes.split(' ').skip(1).map(|count| count.parse::<u64>().ok());
    let (resident, shared) = (pages.next()??, pages.next()??);
    // SAFETY: it takes no pointer.
    let page_bytes = u64::try_from(unsafe { libc::sysconf(libc::_SC_PAGESIZE) }).ok()?;
    Some(resident.saturating_sub(shared) * page_bytes)
}

/// The memory that a process holds, with what the system has compressed.
#[cfg(target_os = "macos")]
pub fn resident_bytes(process: u32) -> Option<u64> {
    // SAFETY: zeros are a valid record, and it is the one that this flavour fills in.
    unsafe {
        let mut usage: libc::rusage_info_v0 = std::mem::zeroed();
        let status = libc::proc_pid_rusage(process.try_into().ok()?, libc::RUSAGE_INFO_V0, (&raw mut usage).cast());
        (status == 0).then_some(usage.ri_phys_footprint)
    }
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
pub fn resident_bytes(_: u32) -> Option<u64> {
    None
}

/// The bytes of address space that `ulimit -v` and `ulimit -d` leave to a process, if either is set. A stack counts
/// against both in full, however little of it is touched.
pub fn memory_limit() -> Option<u64> {
    let limits = [Resource::AS, Resource::DATA].into_iter().filter_map(|resource| resource.get_soft().ok());
    limits.filter(|bytes| *bytes != rlimit::INFINITY).min()
}

/// Under a [`memory_limit`], keeps glibc from setting 64 MB aside for each thread.
pub fn fit_allocator_to_limit() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if memory_limit().is_some() {
        // SAFETY: it takes no pointer.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
    }
}
