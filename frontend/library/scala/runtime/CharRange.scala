package scala.runtime

// include numericRange with Self = CharRange, Number = Char, Step = Char, number = n.toChar, hasRoom = true
