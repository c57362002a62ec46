sn9c_sim_sources = files(
  'connection.cpp',
  'control.cpp',
  'main.cpp',
  'plug.cpp',
  'server.cpp',
  'vhci.cpp',
  'wire.cpp')
