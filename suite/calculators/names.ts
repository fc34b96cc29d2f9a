// The values of the options `protocol` and `adapter`.

export const PROTOCOLS = ["cly", "json"] as const;
export type Protocol = (typeof PROTOCOLS)[number];

export const ADAPTERS = ["ctypes", "cffi", "luajit", "koffi"] as const;
export type Adapter = (typeof ADAPTERS)[number];
