// Layout tests for umbrella.h, written by 'truelayout emit'. Do not edit.

#[cfg(not(any(
    all(target_arch = "x86", target_pointer_width = "32", target_endian = "little", target_os = "linux", target_env = "gnu"),
    all(target_arch = "aarch64", target_pointer_width = "64", target_endian = "little", target_os = "linux", target_env = "gnu"),
)))]
compile_error!("these layout tests do not cover this target: run 'truelayout emit' again with a --target for it");

#[cfg(any(
    all(target_arch = "x86", target_pointer_width = "32", target_endian = "little", target_os = "linux", target_env = "gnu"),
    all(target_arch = "aarch64", target_pointer_width = "64", target_endian = "little", target_os = "linux", target_env = "gnu"),
))]
#[allow(dead_code, deprecated, unused_extern_crates, unused_macros, unused_macro_rules, unused_unsafe, clippy::all)]
const _: () = {
    extern crate core;

    // i686-unknown-linux-gnu
    #[cfg(all(target_arch = "x86", target_pointer_width = "32", target_endian = "little", target_os = "linux", target_env = "gnu"))]
    const TRUELAYOUT_SCALARS: [usize; 7] = [2, 4, 4, 8, 4, 8, 4];
    // aarch64-unknown-linux-gnu
    #[cfg(all(target_arch = "aarch64", target_pointer_width = "64", target_endian = "little", target_os = "linux", target_env = "gnu"))]
    const TRUELAYOUT_SCALARS: [usize; 7] = [2, 4, 8, 8, 4, 8, 8];
    const _: () = assert!(
        core::mem::size_of::<core::ffi::c_short>() == TRUELAYOUT_SCALARS[0]
            && core::mem::size_of::<core::ffi::c_int>() == TRUELAYOUT_SCALARS[1]
            && core::mem::size_of::<core::ffi::c_long>() == TRUELAYOUT_SCALARS[2]
            && core::mem::size_of::<core::ffi::c_longlong>() == TRUELAYOUT_SCALARS[3]
            && core::mem::size_of::<core::ffi::c_float>() == TRUELAYOUT_SCALARS[4]
            && core::mem::size_of::<core::ffi::c_double>() == TRUELAYOUT_SCALARS[5]
            && core::mem::size_of::<*const core::ffi::c_void>() == TRUELAYOUT_SCALARS[6],
        "the C environment (the sizes of the scalars) is not the one that these tests were written for"
    );

    // All figures are in bytes.
    macro_rules! layout {
        ($type:ty, size $size:expr $(, align $align:expr)?) => {
            const _: () = assert!(core::mem::size_of::<$type>() == $size, concat!("size of ", stringify!($type)));
            $(const _: () = assert!(core::mem::align_of::<$type>() == $align, concat!("alignment of ", stringify!($type)));)?
        };
    }
    macro_rules! member {
        ($type:ty, $($field:ident).+, offset $offset:expr) => {
            const _: () = assert!(
                core::mem::offset_of!($type, $($field).+) == $offset,
                concat!("offset of ", stringify!($type), $(".", stringify!($field)),+)
            );
        };
        ($type:ty, $($field:ident).+, offset $offset:expr, size $size:expr) => {
            member!($type, $($field).+, offset $offset);
            const _: () = assert!(
                truelayout_size_of(|value: *const $type| unsafe { core::ptr::addr_of!((*value).$($field).+) }) == $size,
                concat!("size of ", stringify!($type), $(".", stringify!($field)),+)
            );
        };
    }
    const fn truelayout_size_of<Record, Field>(_: fn(*const Record) -> *const Field) -> usize {
        core::mem::size_of::<Field>()
    }

    layout!(crate::__fsid_t, size 8, align 4);
    member!(crate::__fsid_t, __val, offset 0, size 8);

    #[cfg(all(target_arch = "x86", target_pointer_width = "32", target_endian = "little", target_os = "linux", target_env = "gnu"))]
    const _: () = {
        layout!(crate::__locale_struct, size 116, align 4);
        member!(crate::__locale_struct, __locales, offset 0, size 52);
        member!(crate::__locale_struct, __ctype_b, offset 52, size 4);
        member!(crate::__locale_struct, __ctype_tolower, offset 56, size 4);
        member!(crate::__locale_struct, __ctype_toupper, offset 60, size 4);
        member!(crate::__locale_struct, __names, offset 64, size 52);

        layout!(crate::frame, size 30, align 1);
        member!(crate::frame, tag, offset 0, size 1);
        member!(crate::frame, value, offset 1, size 4);
        member!(crate::frame, corners, offset 5, size 24);

        layout!(crate::itimerspec, size 16, align 4);
        member!(crate::itimerspec, it_interval, offset 0, size 8);
        member!(crate::itimerspec, it_value, offset 8, size 8);

        layout!(crate::point, size 12, align 4);
        member!(crate::point, x, offset 0, size 2);
        member!(crate::point, y, offset 4, size 8);

        layout!(crate::timespec, size 8, align 4);
        member!(crate::timespec, tv_sec, offset 0, size 4);
        member!(crate::timespec, tv_nsec, offset 4, size 4);

        layout!(crate::tm, size 44, align 4);
        member!(crate::tm, tm_sec, offset 0, size 4);
        member!(crate::tm, tm_min, offset 4, size 4);
        member!(crate::tm, tm_hour, offset 8, size 4);
        member!(crate::tm, tm_mday, offset 12, size 4);
        member!(crate::tm, tm_mon, offset 16, size 4);
        member!(crate::tm, tm_year, offset 20, size 4);
        member!(crate::tm, tm_wday, offset 24, size 4);
        member!(crate::tm, tm_yday, offset 28, size 4);
        member!(crate::tm, tm_isdst, offset 32, size 4);
        member!(crate::tm, tm_gmtoff, offset 36, size 4);
        member!(crate::tm, tm_zone, offset 40, size 4);
    };

    #[cfg(all(target_arch = "aarch64", target_pointer_width = "64", target_endian = "little", target_os = "linux", target_env = "gnu"))]
    const _: () = {
        layout!(crate::__locale_struct, size 232, align 8);
        member!(crate::__locale_struct, __locales, offset 0, size 104);
        member!(crate::__locale_struct, __ctype_b, offset 104, size 8);
        member!(crate::__locale_struct, __ctype_tolower, offset 112, size 8);
        member!(crate::__locale_struct, __ctype_toupper, offset 120, size 8);
        member!(crate::__locale_struct, __names, offset 128, size 104);

        layout!(crate::frame, size 38, align 1);
        member!(crate::frame, tag, offset 0, size 1);
        member!(crate::frame, value, offset 1, size 4);
        member!(crate::frame, corners, offset 5, size 32);

        layout!(crate::itimerspec, size 32, align 8);
        member!(crate::itimerspec, it_interval, offset 0, size 16);
        member!(crate::itimerspec, it_value, offset 16, size 16);

        layout!(crate::point, size 16, align 8);
        member!(crate::point, x, offset 0, size 2);
        member!(crate::point, y, offset 8, size 8);

        layout!(crate::timespec, size 16, align 8);
        member!(crate::timespec, tv_sec, offset 0, size 8);
        member!(crate::timespec, tv_nsec, offset 8, size 8);

        layout!(crate::tm, size 56, align 8);
        member!(crate::tm, tm_sec, offset 0, size 4);
        member!(crate::tm, tm_min, offset 4, size 4);
        member!(crate::tm, tm_hour, offset 8, size 4);
        member!(crate::tm, tm_mday, offset 12, size 4);
        member!(crate::tm, tm_mon, offset 16, size 4);
        member!(crate::tm, tm_year, offset 20, size 4);
        member!(crate::tm, tm_wday, offset 24, size 4);
        member!(crate::tm, tm_yday, offset 28, size 4);
        member!(crate::tm, tm_isdst, offset 32, size 4);
        member!(crate::tm, tm_gmtoff, offset 40, size 8);
        member!(crate::tm, tm_zone, offset 48, size 8);
    };
};
