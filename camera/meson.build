camera_needs = [bridge]

camera = declare_dependency(
  dependencies : camera_needs,
  link_with : static_library('camera',
    'camera.cpp',
    'camera_stream.cpp',
    'exposure.cpp',
    'formats.cpp',
    'link.cpp',
    'pipeline.cpp',
    'receiver.cpp',
    'scaler.cpp',
    'stage.cpp',
    'white_balance.cpp',
    dependencies : camera_needs))
