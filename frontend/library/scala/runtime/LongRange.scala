package scala.runtime

// include numericRange with Self = LongRange, Number = Long, Step = Long, number = n.toLong, hasRoom = stride.abs.max((first - stride).abs).max((stride + end).abs) <= Long.MaxValue
