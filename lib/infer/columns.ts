// Finds the columns of a table from its rows.

import { type Fields } from '../codec/shape/values.js';
import { isAsyncSource, readOnce } from '../codec/write/item-source.js';
import { kindOfObject } from '../extensions/kinds.js';
import { failure, invalidValue, within } from '../support/errors.js';
import { SizedIterable, isIterable } from '../support/iterables.js';
import { defineStandardEnum } from '../types/define.js';
import type { FieldSpec } from '../types/derive.js';
import { Chooser } from './choose.js';
import { Profile } from './profile.js';
import { Survey } from './survey.js';

/** Rows with more keys than this use their keys as data. */
export const MAX_TABLE_COLUMNS = 2000;

export class ColumnSurvey {
  readonly #survey: Survey;
  readonly #profiles = new Map<string, Profile>();
  #rows = 0;

  constructor(survey: Survey) {
    this.#survey = survey;
  }

  /** No row so far has a property. */
  get isEmpty(): boolean {
    return this.#profiles.size === 0;
  }

  observe(row: unknown): void {
    try {
      this.#observe(row);
    } catch (error) {
      throw within(error, this.#rows);
    }
    this.#rows++;
  }

  /** A column that some rows lack is optional. */
  columns(): FieldSpec[] {
    if (this.isEmpty)
      throw failure(
        'INVALID_VALUE',
        'there is no row with a property to infer a column from; name the columns with eps.table',
      );
    const chooser = new Chooser(false);
    return Array.from(this.#profiles, ([key, profile]) => {
      const { type } = chooser.typed(profile, key);
      const optional = profile.count < this.#rows;
      return { key, type: optional ? defineStandardEnum('Option', [type]) : type, optional };
    });
  }

  #observe(row: unknown): void {
    if (typeof row !== 'object' || row === null || !isRow(row))
      throw invalidValue('a row, which is an object', row);
    for (const key of Object.keys(row)) {
      const value = (row as Fields)[key];
      if (value === undefined) continue;
      try {
        this.#survey.observe(this.#profiles.get(key) ?? this.#addColumn(key), value);
      } catch (error) {
        throw within(error, key);
      }
    }
  }

  #addColumn(key: string): Profile {
    if (this.#profiles.size === MAX_TABLE_COLUMNS)
      throw failure(
        'LIMIT',
        `the rows have over ${MAX_TABLE_COLUMNS} different keys; store such data with eps.any`,
      );
    const profile = new Profile();
    this.#profiles.set(key, profile);
    return profile;
  }
}

/** Database drivers give rows classes of their own. */
function isRow(value: object): boolean {
  return (kindOfObject(value) ?? 'object') === 'object' && !isIterable(value);
}

export function inferColumns(rows: unknown): FieldSpec[] {
  const items: unknown = rows instanceof SizedIterable ? rows.items : rows;
  if (!isIterable(items) || isAsyncSource(items))
    throw invalidValue(
      'an array or an iterable of rows; a stream can be read only once, so name its columns with eps.table',
      rows,
    );
  const survey = new ColumnSurvey(new Survey(false));
  for (const item of readOnce(items)) {
    if (Array.isArray(item)) for (const row of item) survey.observe(row);
    else survey.observe(item);
  }
  return survey.columns();
}
