base = declare_dependency(
  include_directories : root,
  dependencies : [fmt, threads],
  link_with : static_library('base',
    'file.cpp',
    'log.cpp',
    'result.cpp',
    'text.cpp',
    include_directories : root,
    dependencies : [fmt, threads]))
