// Types for the crate type_hash to judge. `rust` names each one, after the items in `items`.
import * as eps from 'epserde';
import { annotate, rust } from 'epserde/fingerprint';

const words = (text) => text.trim().split(/\s+/);
const lines = (text) => text.trim().split(/\s*\n\s*/);

const SIZES = words('8 16 32 64 128 size');
const integers = (signed, unsigned) => SIZES.flatMap((size) => [signed + size, unsigned + size]);

const SPELLINGS = [
  ...integers('i', 'u'),
  ...integers('NonZeroI', 'NonZeroU'),
  ...integers('AtomicI', 'AtomicU').filter((name) => !name.endsWith('128')),
  ...words(`bool char f32 f64 str String TypeId Ordering c_void CStr CString OsStr OsString IpAddr
    Ipv4Addr Ipv6Addr SocketAddr SocketAddrV4 SocketAddrV6 FpCategory RangeFull Path PathBuf Once
    AtomicBool Builder Thread ThreadId Duration Instant SystemTime`),
  ...words(`Box Vec Option Cell RefCell UnsafeCell Reverse BinaryHeap BTreeSet HashSet LinkedList
    VecDeque BuildHasherDefault PhantomData ManuallyDrop MaybeUninit Wrapping Bound Range RangeFrom
    RangeInclusive RangeTo RangeToInclusive Pin NonNull Rc std::rc::Weak Arc Mutex RwLock
    std::sync::Weak AtomicPtr Receiver Sender SyncSender JoinHandle LocalKey`).map(
    (name) => `${name}<u16>`,
  ),
  ...words('Cow Ref RefMut RwLockReadGuard RwLockWriteGuard').map((name) => `${name}<'static, u8>`),
  ...lines(`
    ()
    (u8,)
    (String,)
    (u8, u8, u8)
    (u8, (bool, ()), String)
    (u8, i8, u8, i8, u8, i8, u8, i8, u8, i8, u8, i8)
    [u8; 0]
    [[String; 2]; 32]
    [u8]
    &str
    &'static mut str
    &[u8]
    &mut [u8]
    &&u8
    &mut Vec<u8>
    *const [u8]
    *mut *const char
    Box<str>
    Box<[u8]>
    Arc<[char]>
    Cow<'static, str>
    PhantomData<&'static Path>
    NonZero<u8>
    Result<u8, String>
    HashMap<String, Vec<(u8, bool)>>
    BTreeMap<u8, i8>
    std::collections::hash_map::HashMap<u8, i8>
    ::core::time::Duration
    std::sync::atomic::AtomicU8
  `),
];

const FOREIGN_TYPES = lines(`
  Alien
  Größe
  crate::Alien
  ::std::vec::Vec<Alien>
  Two<String,u8>
  Two  <  Vec<u8>,Vec<Vec<u8>>  ,  >
  Vec::<u8>
  One<[u16;7]>
  [Vec<u8>;N]
  [u8; N*2-1]
  [u8; 1<<4]
  [u8; (N+1)>>1]
  [u8; 0x10_usize]
  ( )
  (u8 , )
  (Vec<u8>,[u8;2],(u8,i8))
  &'static str
  &'static (u8, i8)
  &'static mut (u8, i8)
  &'static &'static [u8]
  *const(u8, i8)
  *mut[u8]
  fn (u8)->bool
  fn()->!
  fn(&&u8, name: &mut u8) -> (u8, i8)
  unsafe extern "C" fn(u8)
  for<'a> fn(&'a u8) -> &'a u8
  Box<dyn Fn (u8)->u8+Send+'static>
  Box<dyn(FnMut(u8))>
  Box<dyn Iterator<Item=u8>>
  Vec<<Range<u8> as Iterator>::Item>
  Offset<-1>
  Letter<'x'>
`);

/** Types of several lines, with brackets at every distance from the margin. */
function longType(seed) {
  let state = seed;
  const pick = (choices) => choices[(state = (state * 48271) % 2147483647) % choices.length];
  const leaves = words('u8 Alien Größe String crate::Alien std::time::SystemTime ()');
  const forms = ['One<_>', 'Two<_, _>', '(_, _, _)', '(_,)', '[_; 2]', 'fn(_, _) -> _', '*const _'];
  const grow = (depth) =>
    depth === 0 ? pick(leaves) : pick(forms).replaceAll('_', () => grow(depth - 1));
  return grow(4);
}

function foreign(text, name = text) {
  return {
    name: `foreign_type ${name}`,
    items: `struct S { #[type_hash(foreign_type)] field: ${text} }`,
    rust: 'S',
    type: eps.struct('S', { field: annotate(eps.unit, { foreignType: text }) }),
  };
}

/** `items` holds one Rust item a line. */
function derived(name, items, type, spelling = 'S') {
  return { name, items, rust: spelling, type };
}

const Point = eps.struct('geo::Point', { x: eps.f32, y: eps.f32 }, { zeroCopy: true });
const skipped = (type) => annotate(type, { skip: true });
const flags = (discriminants, repr) =>
  eps.enum('S', Object.fromEntries(Object.keys(discriminants).map((key) => [key, null])), {
    discriminants,
    repr,
  });

const DERIVED = [
  derived('unit struct', 'struct S;', eps.struct('S', {})),
  derived('tuple struct', 'struct S(u8, String);', eps.struct('app::S', [eps.u8, eps.string])),
  derived(
    'raw and non-ASCII identifiers',
    'struct r#match { r#type: u8, größe: u64 }',
    eps.struct('match', { type: eps.u8, größe: eps.u64.asNumber() }),
    'r#match',
  ),
  derived(
    'nested types',
    `#[repr(C)] struct Point { x: f32, y: f32 }
     struct S { by_name: HashMap<String, (Point, &'static Point)>, pair: (Point, Point) }`,
    eps.struct('S', {
      by_name: rust`HashMap<String, (${Point}, &'static ${Point})>`,
      pair: eps.tuple(Point, 2),
    }),
  ),
  derived(
    'generics',
    `struct S<'a, T, U, const N: usize> { a: &'a T, #[type_hash(skip)] b: [U; N] }`,
    eps.struct(
      'S',
      { a: rust('&u8'), b: skipped(eps.array(eps.bool, 40)) },
      { generics: [eps.u8, eps.bool, eps.constant('N', eps.usize, 40)] },
    ),
    "S<'static, u8, bool, 40>",
  ),
  derived(
    'the structs of a map',
    `struct Entry<K, V> { key: K, value: V }
     struct Map<K, V> { entries: Vec<Entry<K, V>>, slots: Vec<u32>, seed: u32 }`,
    eps.map(eps.string, eps.u8),
    'Map<String, u8>',
  ),
  derived('no variants', 'enum S {}', rust('enum S {}')),
  derived(
    'variants of each form',
    'enum S { A, B(u8), C(u8, i8), D { x: bool }, E {} }',
    eps.enum('S', { A: null, B: [eps.u8], C: [eps.u8, eps.i8], D: { x: eps.bool }, E: {} }),
  ),
  derived(
    'some explicit discriminants',
    '#[repr(i8)] enum S { A = -3, B, C(u8) = 7 }',
    eps.enum(
      'S',
      { A: null, B: null, C: [eps.u8] },
      { repr: 'i8', discriminants: { A: -3, C: 7 } },
    ),
  ),
  derived(
    'a discriminant beyond isize',
    '#[repr(u64)] enum S { A = u64::MAX }',
    flags({ A: 2n ** 64n - 1n }, 'u64'),
  ),
  derived(
    'shifts',
    'enum S { A = 1 << 4, B = (1 << 5), C = 1 << 6 | 1, D = 1 | 1 << 7, E = -1 << 2, F = 1 + 2 }',
    annotate(flags({ A: 16, B: 32, C: 65, D: 129, E: -4, F: 3 }), {
      shifts: { A: 'i32', D: 'i32', E: 'i32' },
    }),
  ),
  derived(
    'a shift of a byte',
    '#[repr(u8)] enum S { A = 1u8 << 7 }',
    annotate(flags({ A: 128 }, 'u8'), { shifts: { A: 'u8' } }),
  ),
  derived(
    'a shift into the sign bit',
    '#[repr(u32)] enum S { A = 1 << 31 }',
    annotate(flags({ A: 2 ** 31 }, 'u32'), { shifts: { A: 'i32' } }),
  ),
  derived(
    'skip and as',
    `struct S { a: u8, #[type_hash(skip)] b: Alien, #[type_hash(as = "Vec <u8>")] c: Alien }`,
    eps.struct('S', {
      a: eps.u8,
      b: skipped(rust('Alien')),
      c: annotate(rust('Alien'), { as: 'Vec<u8>' }),
    }),
  ),
  derived(
    'a cycle broken by an attribute',
    'struct S { #[type_hash(foreign_type)] next: Option<Box<S>> }',
    eps.struct('S', { next: annotate(rust('Option<Box<S>>'), { foreignType: 'Option<Box<S>>' }) }),
  ),
  derived(
    'attributes on tuple fields',
    'struct S(#[type_hash(skip)] u8, #[type_hash(as = "i8")] u16, #[type_hash(foreign_type)] char);',
    eps.struct('S', [
      skipped(eps.u8),
      annotate(eps.u16, { as: eps.i8 }),
      annotate(eps.char, { foreignType: 'char' }),
    ]),
  ),
  derived(
    'attributes in variants',
    'enum S { A(#[type_hash(skip)] u8), B { #[type_hash(skip)] x: u8, #[type_hash(as = "i8")] y: u8 } }',
    eps.enum('S', {
      A: [skipped(eps.u8)],
      B: { x: skipped(eps.u8), y: annotate(eps.u8, { as: eps.i8 }) },
    }),
  ),
];

export const cases = [
  ...SPELLINGS.map((text) => ({ name: text, items: '', rust: text, type: text })),
  ...DERIVED,
  ...FOREIGN_TYPES.map((text) => foreign(text)),
  ...Array.from({ length: 60 }, (_, i) => foreign(longType(1000 + i), `of several lines ${i}`)),
];
