subdir('cpia2')
subdir('sn9c20x')
subdir('sonix')

sim = declare_dependency(
  dependencies : usb,
  link_with : static_library('sim',
    'bus.cpp',
    'chart.cpp',
    'descriptor_faults.cpp',
    'faults.cpp',
    'imperfections.cpp',
    'manual_device.cpp',
    'models.cpp',
    'oddities.cpp',
    'picture_file.cpp',
    'port.cpp',
    'scene.cpp',
    'socket.cpp',
    sim_cpia2_sources,
    sim_sn9c20x_sources,
    sim_sonix_sources,
    dependencies : [usb, libjpeg]))

subdir('usbip')
