// Layout tests for sensor.h, written by 'truelayout emit'. Do not edit.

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

    layout!(crate::batch, size 4, align 4);
    member!(crate::batch, count, offset 0, size 4);
    member!(crate::batch, samples, offset 4);

    layout!(crate::range, size 4, align 2);
    member!(crate::range, low, offset 0, size 2);
    member!(crate::range, high, offset 2, size 2);

    layout!(crate::unit, size 4);

    layout!(crate::word, size 4, align 4);
    member!(crate::word, whole, offset 0, size 4);
    member!(crate::word, bytes, offset 0, size 4);

    #[cfg(all(target_arch = "x86", target_pointer_width = "32", target_endian = "little", target_os = "linux", target_env = "gnu"))]
    const _: () = {
        layout!(crate::reading, size 44, align 4);
        member!(crate::reading, channel, offset 0, size 1);
        member!(crate::reading, value, offset 4, size 4);
        member!(crate::reading, unit, offset 8, size 4);
        member!(crate::reading, valid, offset 12, size 1);
        member!(crate::reading, label, offset 14, size 4);
        member!(crate::reading, ranges, offset 18, size 8);
        member!(crate::reading, scale, offset 28, size 8);
        member!(crate::reading, stamp, offset 36, size 8);
    };

    #[cfg(all(target_arch = "aarch64", target_pointer_width = "64", target_endian = "little", target_os = "linux", target_env = "gnu"))]
    const _: () = {
        layout!(crate::reading, size 56, align 8);
        member!(crate::reading, channel, offset 0, size 1);
        member!(crate::reading, value, offset 8, size 8);
        member!(crate::reading, unit, offset 16, size 4);
        member!(crate::reading, valid, offset 20, size 1);
        member!(crate::reading, label, offset 22, size 4);
        member!(crate::reading, ranges, offset 26, size 8);
        member!(crate::reading, scale, offset 40, size 8);
        member!(crate::reading, stamp, offset 48, size 8);
    };
};
