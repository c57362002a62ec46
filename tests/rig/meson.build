rig = declare_dependency(
  dependencies : [ioctl, sim],
  link_with : static_library('rig', 'client.cpp', 'rig.cpp', dependencies : [ioctl, sim]))

executable('stream-registers', 'registers.cpp', dependencies : rig)
executable('camera-table', 'camera_table.cpp', dependencies : bridge)
