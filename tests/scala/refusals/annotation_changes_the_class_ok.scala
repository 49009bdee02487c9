// expect: valid
import scala.annotation.targetName

class Clock { def tick(step: Int = 1): Int = step }
class Watch extends Clock { @targetName("usualStep") def usual: Int = 2 }

def ticked(): Unit = assert(new Watch().tick() == 1)
