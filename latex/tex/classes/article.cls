% article: the kernel's own layout is this class's.
