import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';

const Point = eps.struct('geo::Point', { x: eps.f32, y: eps.f32 }, { zeroCopy: true });
const Track = eps.struct('geo::Track', {
  names: eps.vec(eps.string),
  points: eps.vec(Point),
  done: eps.bool,
});

function track(names, points) {
  return {
    names: Array.from({ length: names }, (_, i) => `name ${i}`),
    points: Array.from({ length: points }, (_, i) => ({ x: i, y: -i })),
    done: true,
  };
}

describe('eps.verify @once', () => {
  const file = useScratchFolder();
  const verify = (bytes, options) => {
    fs.writeFileSync(file(), bytes);
    eps.verify(file(), options);
  };
  const withTrailer = (value) => Buffer.from(Track.serialize(value, { trailer: true }));

  it('passes a sound file, and reports its progress', () => {
    const bytes = withTrailer(track(20_000, 20_000));
    const reports = [];
    verify(bytes, { onProgress: (...report) => reports.push(report) });
    assert.deepEqual(
      [reports[0], reports.at(-1)],
      [
        [0, bytes.length],
        [bytes.length, bytes.length],
      ],
    );
  });

  it('finds a flipped bit at any byte, and says where', () => {
    const value = track(300, 3);
    const [bytes, bodyEnd] = [withTrailer(value), Track.serialize(value).length];
    for (let at = 0; at < bytes.length; at += at > 200 && at < bodyEnd - 100 ? 37 : 1) {
      const message = at < bodyEnd ? new RegExp(`flipped at byte ${at};`) : /trailer.* bytes? \d+/;
      for (const acceptStructureOnly of [false, true]) {
        assert.throws(
          () => verify(bytes.with(at, bytes[at] ^ (1 << (at % 8))), { acceptStructureOnly }),
          failure('CHECKSUM', { file: file(), message }),
        );
      }
    }
  });

  it('finds a cut at any byte, and says where the file ends', () => {
    const bytes = withTrailer(track(3, 3));
    for (let size = 1; size < bytes.length; size++) {
      for (const options of [{}, { type: Track }]) {
        assert.throws(
          () => verify(bytes.subarray(0, size), options),
          (error) => {
            assert.match(error.code, /^ERR_EPSERDE_(CHECKSUM|TRUNCATED)$/);
            assert.match(error.message, /byte \d+/);
            return true;
          },
        );
      }
    }
    assert.throws(
      () => verify(Buffer.concat([bytes, Buffer.of(0)])),
      failure('CHECKSUM', { message: /extended/ }),
    );
  });

  it('names the field of a flipped bit, and the fields of wider damage', () => {
    const bytes = withTrailer(track(20_000, 50_000));
    const y = bytes.indexOf(Buffer.from(Float32Array.of(30_000, -30_000).buffer)) + 4;
    assert.throws(
      () => verify(bytes.with(y, bytes[y] ^ 1)),
      failure('CHECKSUM', { field: 'points[30000].y' }),
    );
    const name = bytes.indexOf('name 12345');
    assert.throws(
      () => verify(bytes.with(name, bytes[name] ^ 2)),
      failure('CHECKSUM', { field: 'names[12345]' }),
    );
    assert.throws(
      () => verify(Buffer.from(bytes).fill(0, y, y + 70_000)),
      failure('CHECKSUM', {
        field: 'points',
        message:
          /bytes \d+ to \d+ \(from points\[\d+\].* to points\[\d+\].*\) are damaged, and \d later/,
      }),
    );
  });

  it('checks lengths that were filled in after their block was written', () => {
    const lazily = function* (items) {
      yield* items;
    };
    const { names, points } = track(60_000, 60_000);
    Track.store(file(), { names: lazily(names), points: lazily(points), done: false });
    eps.verify(file());
    assert.equal(Track.loadFull(file()).points.length, 60_000);
  });

  it('checks the type, where one is given', () => {
    assert.throws(() => verify(withTrailer(track(1, 1)), { type: Point }), failure('TYPE_HASH'));
  });

  describe('of a file with no trailer', () => {
    const sound = Buffer.from(Track.serialize(track(3, 3)));
    const options = { type: Track, acceptStructureOnly: true };

    it('is an error unless its structure alone is accepted', () => {
      assert.throws(() => verify(sound), failure('CHECKSUM', { message: /acceptStructureOnly/ }));
      assert.throws(() => verify(sound, { type: Track }), failure('CHECKSUM'));
      assert.throws(() => verify(sound, { acceptStructureOnly: true }), failure('UNKNOWN_TYPE'));
      verify(sound, options);
      verify(eps.vec(eps.string).serialize(['a']), { acceptStructureOnly: true });
    });

    it('finds what a full read would', () => {
      assert.throws(
        () => verify(sound.with(sound.indexOf('name 1'), 0xff), options),
        failure('INVALID_DATA', { field: 'names[1]' }),
      );
      assert.throws(
        () => verify(sound.with(-1, 2), options),
        failure('INVALID_DATA', { field: 'done' }),
      );
      assert.throws(
        () => verify(sound.subarray(0, -5), options),
        failure('TRUNCATED', { field: 'points' }),
      );
    });

    it('checks long text across its pieces', () => {
      for (const lead of ['', 'a', 'ab', 'abc']) {
        const bytes = eps.string.serialize(lead + '😀'.repeat(200_000));
        verify(bytes, { acceptStructureOnly: true });
        assert.throws(
          () => verify(bytes.with(-1, 0x41), { acceptStructureOnly: true }),
          failure('INVALID_DATA'),
        );
      }
    });
  });
});
