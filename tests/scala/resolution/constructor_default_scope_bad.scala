// expect: invalid
object Low { def level = 1 }
object High { def level = 2 }
trait Tuned { def level = 3 }

import Low.*
class Radio(val volume: Int = level)
object Radio extends Tuned
class Lamp(val power: Int = level)
import High.level
object Lamp

def inherited(): Unit = assert(new Radio().volume == 1) // fails: body assertion
def imported(): Unit = assert(new Lamp().power == 1) // fails: body assertion
