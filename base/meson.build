base = declare_dependency(
  include_directories : root,
  dependencies : [fmt, threads],
  link_with : static_library('base',
    'event_loop.cpp',
    'file.cpp',
    'fit.cpp',
    'log.cpp',
    'module.cpp',
    'result.cpp',
    'strand.cpp',
    'text.cpp',
    include_directories : root,
    dependencies : [fmt, threads]))
