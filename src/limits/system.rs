//! The caps that the operating system puts on the process.

/// The most bytes that the machine and the process's caps allow.
#[cfg(unix)]
pub fn memory() -> usize {
    let cap = |resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: `getrlimit` only writes to the struct that it is given.
        unsafe { libc::getrlimit(resource, &mut limit) };
        usize::try_from(limit.rlim_cur).ok()
    };
    // SAFETY: `sysconf` has no preconditions.
    let setting = |name| usize::try_from(unsafe { libc::sysconf(name) }).ok();
    let pages = setting(libc::_SC_PHYS_PAGES).zip(setting(libc::_SC_PAGESIZE));
    let physical = pages.map(|(count, size)| count.saturating_mul(size));
    let container = std::fs::read_to_string("/sys/fs/cgroup/memory.max").ok();
    let container = container.and_then(|text| text.trim().parse().ok());
    let caps = [physical, container, cap(libc::RLIMIT_DATA), cap(libc::RLIMIT_AS)];
    caps.into_iter().flatten().min().unwrap_or(usize::MAX)
}

#[cfg(not(unix))]
pub fn memory() -> usize {
    usize::MAX
}

/// Whether the system would give this much fresh memory. The allocator may hold more than is in use.
#[cfg(unix)]
pub fn can_map(bytes: usize) -> bool {
    let (access, kind) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANON);
    // SAFETY: the mapping is new, and is gone again before anything can use it.
    unsafe {
        let block = libc::mmap(std::ptr::null_mut(), bytes, access, kind, -1, 0);
        block != libc::MAP_FAILED && libc::munmap(block, bytes) == 0
    }
}

#[cfg(not(unix))]
pub fn can_map(_: usize) -> bool {
    true
}

/// Makes a write past the cap on a file's size fail, rather than end the process.
#[cfg(any(unix, windows))]
pub fn survive_file_size_cap() {
    // SAFETY: ignoring a signal installs no code.
    #[cfg(unix)]
    unsafe {
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
}

/// The value of `MINIJ_CPU`, which holds for the whole process.
#[cfg(target_arch = "x86_64")]
pub fn processor_cap() -> Option<String> {
    Some(std::env::var("MINIJ_CPU").ok()?.trim().to_ascii_lowercase())
}

/// Lets another thread have this core.
#[cfg(feature = "parallel")]
pub fn give_way() {
    std::thread::yield_now();
}
