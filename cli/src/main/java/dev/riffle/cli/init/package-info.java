/**
 * Drafts a definition from the first records of a file or a topic. It reads them with the job's own decoders, so that
 * the draft runs as it is, and says so wherever the data leaves a choice open.
 */
package dev.riffle.cli.init;
