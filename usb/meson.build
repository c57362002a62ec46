usb = declare_dependency(
  dependencies : base,
  link_with : static_library('usb',
    'device.cpp',
    dependencies : base))
