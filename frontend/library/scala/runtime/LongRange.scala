package scala.runtime

// include numericRange with Self = LongRange, Number = Long, Step = Long, number = n.toLong
