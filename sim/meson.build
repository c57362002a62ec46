sim = declare_dependency(dependencies : usb)
