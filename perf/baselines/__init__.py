"""The methods that rowsieve is compared with. Rows are observations throughout."""

from typing import Any

import numpy as np

Array = np.ndarray[Any, Any]
