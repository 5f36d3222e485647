export { type AppliedDraft, applyDraft, DRAFT_FILE } from './apply-draft.js';
export { type EntryChange, targetOf } from './change-entry.js';
export { conflictMessage, conflictsOf, EditError, type EntryEdit } from './edit.js';
export { type FilePatch, patchFile } from './patch-file.js';
