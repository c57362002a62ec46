sysfs_needs = [ioctl]

sysfs = declare_dependency(
  dependencies : sysfs_needs,
  link_with : static_library('sysfs',
    'attributes.cpp',
    'camera_tree.cpp',
    'entry.cpp',
    'mirror.cpp',
    'view.cpp',
    dependencies : sysfs_needs))
