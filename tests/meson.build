doctest = declare_dependency(
  dependencies : dependency('doctest'),
  compile_args : '-DDOCTEST_CONFIG_SUPER_FAST_ASSERTS',
  link_with : static_library('doctest-main', 'unit/main.cpp', 'unit/support.cpp',
    include_directories : root,
    cpp_args : ['-DSN9C_SOURCE_DIR="@0@"'.format(meson.project_source_root()),
                '-DSN9C_SANITIZED=@0@'.format(get_option('b_sanitize') != 'none')],
    override_options : 'optimization=0'))

subdir('clients')
subdir('rig')
subdir('unit/decode')
subdir('unit/driver')
subdir('unit/picture')
subdir('unit/sim')
subdir('fuzz')
