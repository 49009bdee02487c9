// expect: rejected
import scala.annotation.{static, targetName}

class Clock { def tick(step: Int = 1): Int = step }
object Clock { @static val start: Int = 0 } // error: `@static`
class Watch extends Clock { @targetName("tick$default$1") def usual: Int = 2 } // error: `@targetName`
