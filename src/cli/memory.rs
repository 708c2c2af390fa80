//! Prepares the allocator for a long source.

/// The trees of a program take about a hundred times the size of its text, and on a long one a quarter of the
/// compiler's time goes into page faults. So the C library's heap is grown at once, in huge pages.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub fn expect_source_of(bytes: usize) {
    const LONG: usize = 64 << 10;
    const PAGE: usize = 64 << 10;
    if bytes < LONG {
        return;
    }
    let room = bytes.saturating_mul(128).min(512 << 20) as libc::c_int;
    // SAFETY: `mallopt` only sets the allocator's parameters, `sbrk(0)` only asks where the heap ends, and this
    // advice changes no contents. If any of them fails, memory comes in small pages as before.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 32 << 20);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 2 * room);
        libc::mallopt(libc::M_TOP_PAD, room);
        let start = libc::sbrk(0).map_addr(|address| address.next_multiple_of(PAGE));
        let mut push = Vec::<u8>::new();
        let _ = push.try_reserve(1 << 20);
        std::hint::black_box(push);
        libc::mallopt(libc::M_TOP_PAD, 128 << 10);
        libc::madvise(start, libc::sbrk(0).addr().saturating_sub(start.addr()), libc::MADV_HUGEPAGE);
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn expect_source_of(_bytes: usize) {}
