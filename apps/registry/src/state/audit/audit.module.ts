import { Module } from '@nestjs/common';
import { AuditController } from '../../operations/audit/audit.controller.js';
import { AuditLog } from './audit-log.js';

@Module({ controllers: [AuditController], providers: [AuditLog], exports: [AuditLog] })
export class AuditModule {}
