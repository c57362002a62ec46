sensor_needs = [base]

# The sensors themselves are headers, which the hosts' tables include.
sensor = declare_dependency(
  dependencies : sensor_needs,
  link_with : static_library('sensor',
    'driver.cpp',
    'micron.cpp',
    'pixart.cpp',
    'sensor.cpp',
    dependencies : sensor_needs))
