daemon_sources = files(
  'button.cpp',
  'cameras.cpp',
  'command.cpp',
  'config_file.cpp',
  'daemon.cpp',
  'doctor.cpp',
  'host.cpp',
  'inventory.cpp',
  'launch.cpp',
  'main.cpp',
  'nodes.cpp',
  'options.cpp',
  'runtime.cpp',
  'settings.cpp',
  'source.cpp',
)

run_sources = files('launch.cpp', 'run.cpp')
