// What `tools/site.ts` fills in.

declare const MODULE_ADDRESS: string;
declare const WORKER_ADDRESS: string;
declare const LESSONS: import("./page/lesson.ts").Lesson[];
