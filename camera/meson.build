camera_needs = [algorithms]

camera = declare_dependency(
  dependencies : camera_needs,
  link_with : static_library('camera',
    'camera.cpp',
    'congestion.cpp',
    'formats.cpp',
    'link.cpp',
    'modes.cpp',
    'pipeline.cpp',
    'processor.cpp',
    'receiver.cpp',
    'refusals.cpp',
    'stage.cpp',
    'stream.cpp',
    dependencies : camera_needs))
