// The names under which C libraries install their headers, beside those of other libraries.

function words(text: string): ReadonlySet<string> {
  return new Set(text.trim().split(/\s+/));
}

const STANDARD_C = `assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp signal stdalign stdarg
  stdatomic stdbit stdbool stdckdint stddef stdint stdio stdlib stdnoreturn string tgmath threads time uchar wchar wctype`;

const POSIX = `aio cpio devctl dirent dlfcn endian fcntl fmtmsg fnmatch ftw glob grp iconv langinfo libgen libintl monetary
  mqueue ndbm netdb nl_types poll pthread pwd regex sched search semaphore spawn strings stropts syslog tar termios
  ucontext ulimit unistd utime utmpx wordexp`;

/** What glibc, musl, newlib and the BSDs add. */
const EXTENSIONS = `a.out aliases alloca ar argp argz byteswap elf envz err error execinfo features features-time64
  fpu_control fstab fts gconv getopt gshadow ieee754 ieeefp ifaddrs lastlog link malloc mcheck memory mntent newlib nlist
  nss obstack paths printf proc_service pty re_comp reent regexp resolv runetype sgtty shadow stab stdio_ext syscall
  stdc-predef sysexits termio thread_db ttyent utmp values wait xlocale`;

/** Without `.h`. */
export const C_LIBRARY_HEADERS = words(`${STANDARD_C} ${POSIX} ${EXTENSIONS}`);

/** The folders of a C library, and those of the kernel's interface, which comes with it. */
export const C_LIBRARY_FOLDERS =
  words(`arpa bits gnu machine net netash netatalk netax25 neteconet netinet netinet6 netipx
  netiucv netpacket netrom netrose nfs protocols rpc scsi ssp sys wasi x86 xlocale
  asm asm-generic linux misc mtd rdma sound video xen`);
