/** The world outside: a user's files, the cache, and child processes. */
@NullMarked
package equistim.internal.files;

import org.jspecify.annotations.NullMarked;
