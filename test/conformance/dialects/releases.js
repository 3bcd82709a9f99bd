/** The published releases that judge us, each with the package in `rust/` that pins it. */
export const RELEASES = {
  '0.2.0': 'first-patches',
  '0.2.2': 'last-patches',
  '0.4.0': 'first-patches',
  '0.4.2': 'last-patches',
  '0.6.0': 'first-patches',
  '0.6.3': 'last-patches',
  '0.7.0': 'last-patches',
  '0.8.0': 'last-patches',
  '0.9.0': 'last-patches',
  '0.10.0': 'first-patches',
  '0.10.4': 'last-patches',
  '0.11.0': 'first-patches',
  '0.11.5': 'last-patches',
  '0.12.0': 'first-patches',
  '0.12.6': 'last-patches',
};

export const seriesOf = (release) => Number(release.split('.')[1]);
