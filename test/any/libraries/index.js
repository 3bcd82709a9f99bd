// `node scripts/setup.js --tests` installs them.
export * as vue from '@vue/reactivity';
export { default as Ajv } from 'ajv';
export * as immer from 'immer';
export { JSONPath } from 'jsonpath-plus';
export { default as _ } from 'lodash';
export { default as Mustache } from 'mustache';
export { z } from 'zod';
