//! A large array of zeros that costs only the pages that are touched.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Range};

use memmap2::{MmapMut, MmapOptions};

/// A number for which every bit pattern is a value.
pub trait Plain: Copy + Default + PartialEq {}
impl Plain for u8 {}
impl Plain for i64 {}

pub struct Pages<T> {
    map: MmapMut,
    element: PhantomData<T>,
}

/// A multiple of the page size of every system.
const PAGE: usize = 64 << 10;

impl<T: Plain> Pages<T> {
    /// Nothing, if the system refuses so much address space.
    pub fn new(length: usize) -> Option<Pages<T>> {
        let map = MmapOptions::new().len(length.checked_mul(size_of::<T>())?).no_reserve_swap().map_anon().ok()?;
        // With huge pages, each touch of a sparse table would commit 2 MiB.
        #[cfg(target_os = "linux")]
        let _ = map.advise(memmap2::Advice::NoHugePage);
        Some(Pages { map, element: PhantomData })
    }

    /// For a table that fills up from its ends. Past the first few megabytes, huge pages save most page faults.
    pub fn dense(self) -> Pages<T> {
        #[cfg(target_os = "linux")]
        {
            const SMALL_PAGES: usize = 2 << 20;
            if let Some(length) = self.map.len().checked_sub(2 * SMALL_PAGES) {
                let _ = self.map.advise_range(memmap2::Advice::HugePage, SMALL_PAGES, length);
            }
        }
        self
    }

    /// Zeroes a range without committing the pages in it that were never touched.
    #[inline]
    pub fn clear(&mut self, range: Range<usize>) {
        if range.len() * size_of::<T>() < 16 * PAGE { self[range].fill(T::default()) } else { self.clear_large(range) }
    }

    #[cold]
    fn clear_large(&mut self, range: Range<usize>) {
        let page = PAGE / size_of::<T>();
        let whole = range.start.next_multiple_of(page)..range.end / page * page;
        self[range.start..whole.start].fill(T::default());
        self[whole.end..range.end].fill(T::default());
        #[cfg(target_os = "linux")]
        {
            let (offset, length) = (whole.start * size_of::<T>(), whole.len() * size_of::<T>());
            // SAFETY: the range was indexed above, `&mut self` excludes other readers, and Linux
            // gives zeros for private anonymous pages that it has taken back.
            if unsafe { self.map.unchecked_advise_range(memmap2::UncheckedAdvice::DontNeed, offset, length) }.is_ok() {
                return;
            }
        }
        for page in self[whole].chunks_mut(page).filter(|page| page.iter().any(|&value| value != T::default())) {
            page.fill(T::default());
        }
    }
}

impl<T: Plain> Deref for Pages<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        // SAFETY: the map is aligned to a page, lives as long as `self`, and any bits are a `Plain`.
        unsafe { std::slice::from_raw_parts(self.map.as_ptr().cast(), self.map.len() / size_of::<T>()) }
    }
}

impl<T: Plain> DerefMut for Pages<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as in `deref`, and the map is borrowed exclusively.
        unsafe { std::slice::from_raw_parts_mut(self.map.as_mut_ptr().cast(), self.map.len() / size_of::<T>()) }
    }
}
