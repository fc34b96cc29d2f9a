#include "wire.h"
#include <time.h>
