exports.eps = require('epserde');
exports.sux = require('epserde/sux');
exports.fingerprint = require('epserde/fingerprint');
exports.remote = require('epserde/remote');
