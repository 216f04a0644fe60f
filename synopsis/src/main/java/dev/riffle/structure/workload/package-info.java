/**
 * Weighted sampling from a workload, after Chaudhuri, Das, Datar, Motwani and Narasayya. A row's weight is the number
 * of the workload's queries that it satisfies.
 */
package dev.riffle.structure.workload;
