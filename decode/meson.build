decode = declare_dependency(dependencies : base)
