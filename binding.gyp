{
  'target_defaults': {
    'include_dirs': ['<!(node -p "require(\'node-addon-api\').include_dir")'],
    'defines': [
      'NAPI_VERSION=8',
      'NODE_ADDON_API_DISABLE_CPP_EXCEPTIONS',
      'NODE_ADDON_API_DISABLE_DEPRECATED',
      # A call that fails because its worker is being terminated must not abort the process.
      'NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS',
      'NOMINMAX',
    ],
    'cflags': ['-fvisibility=hidden'],
    'xcode_settings': {'GCC_SYMBOLS_PRIVATE_EXTERN': 'YES'},
  },
  'targets': [
    {
      'target_name': 'common',
      'type': 'static_library',
      'win_delay_load_hook': 'false',
      'sources': [
        'native/addon.cc',
        'native/arguments.cc',
        'native/bus_error.cc',
        'native/collect.cc',
        'native/crc32.cc',
        'native/map_entries.cc',
        'native/mapping.cc',
        'native/process_limits.cc',
        'native/sux_batches.cc',
        'native/sux_building.cc',
        'native/sux_functions.cc',
        'native/sux_rear_coding.cc',
        'native/sux_strings.cc',
        'native/system.cc',
        'native/utf8.cc',
      ],
    },
    {
      'target_name': 'epserde-napi',
      'dependencies': ['common'],
      'sources': ['native/route_napi.cc'],
    },
    {
      'target_name': 'epserde-v8',
      # V8's interface changes with each major version of Node, so the name says which one it fits.
      'product_name': 'epserde-v8-<(node_module_version)',
      # V8 knows its EmptyDeleter by address, and on Windows delay-loading would give us a stub's.
      'win_delay_load_hook': 'false',
      'dependencies': ['common'],
      'sources': ['native/route_v8.cc'],
    },
  ],
}
