//! Workers on Windows. The line is a pair of pipes, which are the worker's standard input and output.

use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::os::windows::io::{AsHandle, AsRawHandle, FromRawHandle, OwnedHandle};
use std::os::windows::process::CommandExt;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;

use windows_sys::Win32::System::Diagnostics::Debug::{SEM_FAILCRITICALERRORS, SEM_NOGPFAULTERRORBOX, SetErrorMode};
use windows_sys::Win32::System::LibraryLoader::{
    GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT, GetModuleHandleExW,
    GetModuleHandleW,
};
use windows_sys::Win32::System::ProcessStatus::{K32GetProcessMemoryInfo, PROCESS_MEMORY_COUNTERS};
use windows_sys::Win32::System::Threading::{
    DETACHED_PROCESS, GetCurrentProcess, INFINITE, OpenProcess, PROCESS_QUERY_LIMITED_INFORMATION, PROCESS_SYNCHRONIZE,
    TerminateProcess, WaitForSingleObject,
};

use super::relay::Relay;

/// The parent's end of the line. A read fails if it has to wait for more than one period.
pub type Line = Relay;

pub type Process = Child;

/// The worker's end.
pub struct WorkerLine {
    input: PipeReader,
    output: PipeWriter,
}

pub fn connect(period: Duration) -> io::Result<(Line, WorkerLine)> {
    let ((input, requests), (replies, output)) = (io::pipe()?, io::pipe()?);
    Ok((Relay::new(replies, requests, period)?, WorkerLine { input, output }))
}

impl WorkerLine {
    /// The line that the parent has [attached](WorkerLine::attach_to).
    pub fn inherited() -> io::Result<WorkerLine> {
        let input = io::stdin().as_handle().try_clone_to_owned()?.into();
        let output = io::stdout().as_handle().try_clone_to_owned()?.into();
        Ok(WorkerLine { input, output })
    }

    pub fn attach_to(self, command: &mut Command) {
        command.stdin(self.input).stdout(self.output).stderr(Stdio::null());
    }

    pub fn halves(&self) -> (impl Read, impl Write) {
        (&self.input, &self.output)
    }
}

pub fn spawn(command: &mut Command) -> io::Result<Process> {
    command.spawn()
}

/// Windows cannot fork.
pub fn fork(_: impl FnOnce()) -> Option<Process> {
    None
}

/// With no console the worker does not get Ctrl-C, which it is for the parent to deal with.
pub fn own_executable(name: &str) -> io::Result<Command> {
    let mut command = Command::new(std::env::current_exe()?);
    command.arg(name).creation_flags(DETACHED_PROCESS);
    Ok(command)
}

pub fn is_in_executable(address: usize) -> bool {
    let flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT;
    let mut module = std::ptr::null_mut();
    // SAFETY: with these flags the address is not read, and no name stands for the executable.
    unsafe {
        GetModuleHandleExW(flags, address as *const u16, &mut module) != 0
            && module == GetModuleHandleW(std::ptr::null())
    }
}

/// Sets this process up to serve `parent`. Fails if that has ended already.
pub fn become_worker(parent: u32, name: &str) -> bool {
    // SAFETY: it takes no pointer. A crash must end the worker, and not wait for someone to close a window.
    unsafe { SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX) };
    let Some(parent) = open(parent, PROCESS_SYNCHRONIZE) else { return false };
    let watch = move || {
        // SAFETY: the handle stays open during the wait.
        unsafe { WaitForSingleObject(parent.as_raw_handle(), INFINITE) };
        exit_now(1)
    };
    std::thread::Builder::new().name(name.into()).spawn(watch).is_ok()
}

/// The heap of Windows has no such settings as glibc's.
pub fn suit_heap_to_z3() {}

fn open(process: u32, rights: u32) -> Option<OwnedHandle> {
    // SAFETY: a handle that is not null is new, and so has no other owner.
    unsafe {
        let handle = OpenProcess(rights, 0, process);
        (!handle.is_null()).then(|| OwnedHandle::from_raw_handle(handle))
    }
}

/// Ends the process, and runs none of the program's own code on the way.
pub fn exit_now(status: u8) -> ! {
    // SAFETY: it can be called at any time.
    unsafe { TerminateProcess(GetCurrentProcess(), status.into()) };
    std::process::abort()
}

pub fn ending_signal(_: ExitStatus) -> Option<i32> {
    None
}

/// The memory that a process holds.
pub fn resident_bytes(process: u32) -> Option<u64> {
    let process = open(process, PROCESS_QUERY_LIMITED_INFORMATION)?;
    let size = size_of::<PROCESS_MEMORY_COUNTERS>() as u32;
    // SAFETY: zeros are a valid record, and the call is told its size.
    unsafe {
        let mut counters: PROCESS_MEMORY_COUNTERS = std::mem::zeroed();
        let succeeded = K32GetProcessMemoryInfo(process.as_raw_handle(), &mut counters, size) != 0;
        succeeded.then_some(counters.WorkingSetSize as u64)
    }
}

/// Windows has no limit that the untouched part of a stack counts against.
pub fn memory_limit() -> Option<u64> {
    None
}

/// There is nothing to do where there is no [`memory_limit`].
pub fn fit_allocator_to_limit() {}
