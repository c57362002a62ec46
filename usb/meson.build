usb = declare_dependency(
  dependencies : base,
  link_with : static_library('usb',
    'device.cpp',
    dependencies : base))

# The transports, apart from the interface so that the simulator needs neither library.
transports_needs = [dependency('libusb-1.0', include_type : 'system'), cxx.find_library('pcap'), usb]

transports = declare_dependency(
  dependencies : transports_needs,
  link_with : static_library('transports',
    'libusb_bus.cpp',
    'libusb_device.cpp',
    'libusb_ring.cpp',
    'packet_store.cpp',
    'recorder.cpp',
    'recording.cpp',
    'replay.cpp',
    'scan.cpp',
    'tap.cpp',
    dependencies : transports_needs))
