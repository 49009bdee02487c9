package scala.runtime

// include numericRange with Self = BigIntRange, Number = BigInt, Step = BigInt, number = n, hasRoom = true
