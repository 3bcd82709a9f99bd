// The types of `std` that the crate type_hash covers, and that have no description of their own.

/** By module. What follows a slash is the number of type arguments. */
const MODULES = {
  any: 'TypeId',
  borrow: 'Cow/1',
  boxed: 'Box/1',
  cell: 'Cell/1 Ref/1 RefCell/1 RefMut/1 UnsafeCell/1',
  cmp: 'Ordering Reverse/1',
  collections: 'BinaryHeap/1 BTreeMap/2 BTreeSet/1 HashMap/2 HashSet/1 LinkedList/1 VecDeque/1',
  ffi: 'c_void CStr CString OsStr OsString',
  mem: 'ManuallyDrop/1 MaybeUninit/1',
  net: 'IpAddr Ipv4Addr Ipv6Addr SocketAddr SocketAddrV4 SocketAddrV6',
  num: 'FpCategory Wrapping/1',
  path: 'Path PathBuf',
  pin: 'Pin/1',
  ptr: 'NonNull/1',
  rc: 'Rc/1 Weak/1',
  sync: 'Arc/1 Mutex/1 Once RwLock/1 RwLockReadGuard/1 RwLockWriteGuard/1 Weak/1',
  'sync::atomic':
    'AtomicBool AtomicI8 AtomicI16 AtomicI32 AtomicI64 AtomicIsize AtomicPtr/1 ' +
    'AtomicU8 AtomicU16 AtomicU32 AtomicU64 AtomicUsize',
  'sync::mpsc': 'Receiver/1 Sender/1 SyncSender/1',
  thread: 'Builder JoinHandle/1 LocalKey/1 Thread ThreadId',
  time: 'Duration Instant SystemTime',
};

/** The number of type arguments, by full path. */
export const STANDARD_TYPES: ReadonlyMap<string, number> = new Map(
  Object.entries(MODULES).flatMap(([module, types]) =>
    types.split(' ').map((type): [string, number] => {
      const [name, argumentCount = 0] = type.split('/');
      return [`std::${module}::${name}`, Number(argumentCount)];
    }),
  ),
);

/** The full paths of the types that `path` can mean, with or without its crate and its module. */
export function standardPathsOf(path: readonly string[]): string[] {
  const modules = path.slice(['std', 'core', 'alloc'].includes(path[0]!) ? 1 : 0, -1);
  // A collection is also in a module of its own, such as `hash_map`.
  const given = (modules[0] === 'collections' ? ['collections'] : modules).join('::');
  const ending = `::${given === '' ? '' : `${given}::`}${path.at(-1)}`;
  return [...STANDARD_TYPES.keys()].filter((full) => full.endsWith(ending));
}
