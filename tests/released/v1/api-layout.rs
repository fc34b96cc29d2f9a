// Layout tests for api.h, written by 'truelayout emit'. Do not edit.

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

    layout!(crate::mode, size 4);

    #[cfg(all(target_arch = "x86", target_pointer_width = "32", target_endian = "little", target_os = "linux", target_env = "gnu"))]
    const _: () = {
        layout!(crate::header, size 12, align 4);
        member!(crate::header, kind, offset 0, size 1);
        member!(crate::header, length, offset 4, size 4);

        layout!(crate::message_t, size 40, align 4);
        member!(crate::message_t, header, offset 0, size 12);
        member!(crate::message_t, mode, offset 12, size 4);
        member!(crate::message_t, __bindgen_anon_1.reading, offset 16, size 8);
        member!(crate::message_t, __bindgen_anon_1.text, offset 16, size 5);
        member!(crate::message_t, sent, offset 24, size 8);
        member!(crate::message_t, on_reply, offset 32, size 4);
        member!(crate::message_t, type_, offset 36, size 4);
    };

    #[cfg(all(target_arch = "aarch64", target_pointer_width = "64", target_endian = "little", target_os = "linux", target_env = "gnu"))]
    const _: () = {
        layout!(crate::header, size 24, align 8);
        member!(crate::header, kind, offset 0, size 1);
        member!(crate::header, length, offset 8, size 8);

        layout!(crate::message_t, size 72, align 8);
        member!(crate::message_t, header, offset 0, size 24);
        member!(crate::message_t, mode, offset 24, size 4);
        member!(crate::message_t, __bindgen_anon_1.reading, offset 32, size 8);
        member!(crate::message_t, __bindgen_anon_1.text, offset 32, size 5);
        member!(crate::message_t, sent, offset 40, size 16);
        member!(crate::message_t, on_reply, offset 56, size 8);
        member!(crate::message_t, type_, offset 64, size 4);
    };
};
