/* What nearly every file of Giac and of the shim starts with. It is compiled once. */
#include "compat.h"

#include <giacPCH.h>
