// expect: valid
// why: `import a as b` renames the nearest `a`, and renaming a type leaves the terms to the wildcard

package tools { def size: Int = 1 }

object Near { class Old; def Fresh: Int = 1 }
object Far { def Fresh: Int = 2 }

import Far.*

object Uses {
  object tools { def size: Int = 2 }
  import tools as mine
  import Near.{Old as Fresh, *}

  def noPath(): Unit = assert(mine.size == 2)
  def term(): Unit = assert(Fresh == 1)
}
