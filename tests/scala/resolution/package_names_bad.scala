// expect: invalid
// why: a package hides a standard name, and whatever lies outside the package that holds it

package math {
  def max(a: Int, b: Int): Int = 7
}

package outer {
  object util { def size: Int = 1 }

  package inner {
    package util { def size: Int = 2 }

    object Uses {
      def nested(): Unit = assert(util.size == 1) // fails: body assertion
      def topLevel(): Unit = assert(math.max(1, 2) == 2) // fails: body assertion
    }
  }
}
