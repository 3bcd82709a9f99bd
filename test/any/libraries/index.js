// `node scripts/setup.js --tests` installs them.
export * as vue from '@vue/reactivity';
export { default as Ajv } from 'ajv';
export * as immer from 'immer';
export { JSONPath } from 'jsonpath-plus';
export { klona } from 'klona';
export { klona as klonaFull } from 'klona/full';
export { default as _ } from 'lodash';
export { default as Mustache } from 'mustache';
export { default as rfdc } from 'rfdc';
export { z } from 'zod';
